import { groupBy } from '../support/collections';
import type { Ingot } from './ingot';
import { MEMBER_KINDS, kindsIn, TOP_LEVEL_KINDS } from './kinds';
import { nameKey } from './names';
import { isSoleKind } from './object-keys';
import type { DefinitionOf, ObjectKind, SchemaObject } from './objects';
import type { Table, TableHead } from './table';

/** The inverse of `objectsOf`. A member whose table is not among the objects is left out. */
export function assemble(objects: Iterable<SchemaObject>): Ingot {
  const byOwner = groupBy(objects, (object) => ('table' in object ? nameKey(object.table) : undefined));
  const topLevel = byOwner.get(undefined) ?? [];
  const collections = kindsIn(TOP_LEVEL_KINDS).map((kind) => [
    TOP_LEVEL_KINDS[kind].collection,
    definitionsOf(kind, topLevel),
  ]);
  return {
    ...(Object.fromEntries(collections) as Ingot),
    tables: definitionsOf('table', topLevel).map((head) => assembleTable(head, byOwner.get(nameKey(head)) ?? [])),
  };
}

export function assembleTable(head: TableHead, members: readonly SchemaObject[]): Table {
  const collections = kindsIn(MEMBER_KINDS).map((kind) => {
    const definitions = definitionsOf(kind, members);
    if (kind === 'partition' && definitions.length === 0) return undefined;
    return [MEMBER_KINDS[kind].collection, isSoleKind(kind) ? definitions[0] : definitions];
  });
  return { ...head, ...Object.fromEntries(collections.filter((entry) => entry !== undefined)) } as Table;
}

function definitionsOf<Kind extends ObjectKind>(kind: Kind, objects: readonly SchemaObject[]): DefinitionOf<Kind>[] {
  const definitions: DefinitionOf<Kind>[] = [];
  for (const object of objects) if (object.kind === kind) definitions.push(object.definition as DefinitionOf<Kind>);
  return definitions;
}
