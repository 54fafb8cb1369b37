import { assembleTable } from '../../ingot/assemble';
import type { DependencyGraph } from '../../ingot/dependencies/graph';
import { same } from '../../ingot/equality';
import type { Ingot } from '../../ingot/ingot';
import { nameKey, nameOf, sameName } from '../../ingot/names';
import { type MemberKind, headOf, membersOfKind, namedIn } from '../../ingot/objects';
import { schemasCreatedBy } from '../../ingot/sql-object';
import type { Table } from '../../ingot/table';
import type { Change } from '../change';
import { MigrationInvoker } from '../columns/migration-invoker';
import { isAtRest, type Comparison, type Manager } from '../comparison';
import { inDependencyOrder } from '../order/topological';
import { isMatched, type Matched, type TablePair } from '../pairing/pairs';

/** Tables, their options and the schemas that hold them. Columns are the invoker's. */
export class TableManager implements Manager {
  changes(comparison: Comparison): Change[] {
    const { tables, lingering, before, after } = comparison;
    const created = parentsFirst(tables.flatMap(({ from, to }) => (to && !from ? [to] : [])));
    const dropped = parentsFirst(tables.flatMap(({ from, to }) => (from && !to ? [from] : [])));
    const [oldSchemas, newSchemas] = [schemasOf(before.ingot), schemasOf(after.ingot)];
    return [
      ...[...newSchemas]
        .filter((name) => !oldSchemas.has(name) && !isBareSchema(name, before))
        .map((name): Change => ({ kind: 'createSchema', name })),
      ...created.map((table): Change => ({ kind: 'createTable', table: withOnly(table, ['column']) })),
      ...tables.filter(isMatched).flatMap((pair) => alterations(pair, comparison)),
      ...dropped.map((table): Change => ({
        kind: 'dropTable',
        table: withOnly(table, lingering.hasKeysOf(table) ? ['column', 'primaryKey', 'unique', 'index'] : ['column']),
        late: lingering.hasTable(table),
      })),
      ...[...oldSchemas]
        .filter((name) => !newSchemas.has(name) && !isBareSchema(name, after))
        .map((name): Change => ({ kind: 'dropSchema', name })),
    ];
  }
}

function alterations(pair: Matched<TablePair>, comparison: Comparison): Change[] {
  if (isAtRest(pair, comparison)) return [];
  const [from, to] = [headOf(pair.from), headOf(pair.to)];
  const renamed = { ...from, schema: to.schema, name: to.name, partitionBy: to.partitionBy };
  const changes: Change[] = [];
  if (!sameName(from, to)) {
    const required = pair.from.columns.filter(({ nullable }) => !nullable).map(({ name }) => name);
    changes.push({ kind: 'rename', object: { kind: 'table', definition: from }, to: nameOf(to), required });
  }
  if (!same(renamed, to)) changes.push({ kind: 'alterTable', from: renamed, to });
  return [...changes, ...new MigrationInvoker(pair, comparison).changes()];
}

// The other managers create and drop the members, but for partitions. Ordering then folds back in whichever can go with the table.
function withOnly(table: Table, kinds: readonly MemberKind[]): Table {
  return assembleTable(
    headOf(table),
    [...kinds, 'partition' as const].flatMap((kind) => membersOfKind(table, kind)),
  );
}

/** So that most foreign keys can be part of their table's statement. */
function parentsFirst(tables: readonly Table[]): Table[] {
  return inDependencyOrder(tables, (table) => ({
    provides: [nameKey(table)],
    needs: table.foreignKeys.map(({ references }) => ({ on: nameKey(references), order: 'likely' })),
  }));
}

/** Whether an SQL object does nothing but create it, which is how a pull keeps a schema that has no objects. */
export function isBareSchema(name: string, { ingot, capabilities }: DependencyGraph): boolean {
  return ingot.sqlObjects.some(
    (object) =>
      object.name === name && object.up.length === 1 && schemasCreatedBy(object, capabilities.quoting).includes(name),
  );
}

export function schemasOf(ingot: Ingot): Set<string> {
  return new Set([...namedIn(ingot), ...ingot.extensions].flatMap(({ schema }) => schema ?? []));
}
