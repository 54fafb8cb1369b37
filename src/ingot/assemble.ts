import { groupBy } from '../support/collections';
import type { Ingot } from './ingot';
import { nameKey } from './names';
import type { ObjectKind, SchemaObject } from './objects';
import type { Table, TableHead } from './table';

/** The inverse of `objectsOf`. A member whose table is not among the objects is left out. */
export function assemble(objects: Iterable<SchemaObject>): Ingot {
  const byOwner = groupBy(objects, (object) => ('table' in object ? nameKey(object.table) : undefined));
  const topLevel = byOwner.get(undefined) ?? [];
  return {
    tables: definitionsOf('table', topLevel).map((head) => assembleTable(head, byOwner.get(nameKey(head)) ?? [])),
    enums: definitionsOf('enum', topLevel),
    views: definitionsOf('view', topLevel),
    routines: definitionsOf('routine', topLevel),
    sequences: definitionsOf('sequence', topLevel),
    extensions: definitionsOf('extension', topLevel),
    sqlObjects: definitionsOf('sql', topLevel),
  };
}

export function assembleTable(head: TableHead, members: readonly SchemaObject[]): Table {
  return {
    ...head,
    columns: definitionsOf('column', members),
    primaryKey: definitionsOf('primaryKey', members)[0],
    uniques: definitionsOf('unique', members),
    checks: definitionsOf('check', members),
    foreignKeys: definitionsOf('foreignKey', members),
    indexes: definitionsOf('index', members),
    triggers: definitionsOf('trigger', members),
  };
}

type Definitions = { [Each in SchemaObject as Each['kind']]: Each['definition'] };

function definitionsOf<Kind extends ObjectKind>(kind: Kind, objects: readonly SchemaObject[]): Definitions[Kind][] {
  const definitions: Definitions[Kind][] = [];
  for (const object of objects) if (object.kind === kind) definitions.push(object.definition as Definitions[Kind]);
  return definitions;
}
