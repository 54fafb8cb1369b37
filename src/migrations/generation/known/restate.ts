import type { DependencyGraph } from '../../../ingot/dependencies/graph';
import { equivalent, LABELS, same } from '../../../ingot/equality';
import type { Ingot, QualifiedName } from '../../../ingot/ingot';
import type { KnownDifferences } from '../../../ingot/known-difference';
import { nameKey, sameName } from '../../../ingot/names';
import { keyOf, memberKey } from '../../../ingot/object-keys';
import type { SchemaObject } from '../../../ingot/objects';
import { isMatched, type TablePair } from '../../../plan/pairing/pairs';
import { Renames } from '../../../plan/renames';
import type { Quoting } from '../../../sql/quoting';
import { keyBy } from '../../../support/collections';
import { compact } from '../../../support/compact';

/** The renames of tables and columns among the pairs, and of the entities' enums whose names derive from those. */
export function renamesOf(
  pairs: readonly TablePair[],
  read: Ingot,
  known: KnownDifferences,
  quoting: Quoting,
): Renames {
  const staying = pairs.filter(isMatched);
  const sides = keyBy(
    [...known.values()].flatMap(({ entities }) => entities),
    keyOf,
  );
  const declared = new Set(read.enums.map(nameKey));
  const columns = staying.flatMap((table) => table.columns.filter(isMatched).map((column) => ({ table, ...column })));
  const enums = columns.flatMap(({ table, from, to }): [QualifiedName, QualifiedName][] => {
    if (sameName(table.from, table.to) && from.name === to.name) return [];
    const side = sides.get(memberKey('column', table.from, from.name));
    const old = (side?.kind === 'column' ? side.definition : from).type.enum;
    return old && to.type.enum && !declared.has(nameKey(old)) ? [[old, to.type.enum]] : [];
  });
  return new Renames(
    {
      tables: staying.flatMap(({ from, to }) => (sameName(from, to) ? [] : [[from, to]])),
      columns: columns.flatMap(({ table, from, to }) =>
        from.name === to.name ? [] : [[table.from, from.name, to.name]],
      ),
      enums,
    },
    quoting,
  );
}

/** An object in the names that hold after the renames. */
export function restate(object: SchemaObject, renames: Renames | undefined): SchemaObject {
  if (!renames?.movesTablesOrColumns) return object;
  if ('table' in object) return renames.member(object);
  if (object.kind !== 'table' && object.kind !== 'enum') return object;
  const { schema, name } = renames[object.kind](object.definition);
  return { ...object, definition: compact({ ...object.definition, schema, name }) } as SchemaObject;
}

/** Whether two objects differ at most in the names that a library derives: a constraint's own, or a column's sequence's. */
export function areTwins(left: SchemaObject, right: SchemaObject, quoting: Quoting): boolean {
  const nameless = ({ kind, definition }: SchemaObject): object => {
    if (kind !== 'column') return { ...definition, name: undefined };
    const { generation } = definition;
    if (!generation || !('sequence' in generation)) return definition;
    return { ...definition, generation: { ...generation, sequence: { ...generation.sequence, name: undefined } } };
  };
  if (left.kind !== right.kind || !('table' in left && 'table' in right)) return false;
  return same(left.table, right.table) && equivalent(nameless(left), nameless(right), quoting);
}

/**
 * The job that a member does, whatever its name. Indexes on the same columns do different jobs if they differ in sort,
 * and a trigger or a policy is known only by its name.
 */
export function roleOf(object: SchemaObject, graph: DependencyGraph): string {
  const needs = graph.dependenciesOf(object).map(({ on }) => on);
  const columns = [...new Set(needs.filter((on) => on.startsWith('column:')))].sort();
  if (columns.length === 0 || isBehaviour(object)) return keyOf(object);
  if (object.kind !== 'index') return [object.kind, ...columns].join();
  const { parts, unique, method, where } = object.definition;
  return [object.kind, unique, method, where !== undefined, ...parts.map(({ column }) => column), ...columns].join();
}

/** Whether it does more than serve the columns that it names. */
export function isBehaviour({ kind }: SchemaObject): boolean {
  return kind === 'trigger' || kind === 'policy';
}

/** The database's side under the entities' class and property, by which a later rename is recognised. */
export function labelled(object: SchemaObject, by: SchemaObject | undefined): SchemaObject {
  const labels = Object.entries(by?.definition ?? {}).filter(([field]) => LABELS.has(field));
  return { ...object, definition: { ...object.definition, ...Object.fromEntries(labels) } } as SchemaObject;
}
