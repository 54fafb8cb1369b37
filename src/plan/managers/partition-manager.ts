import { equivalent, same } from '../../ingot/equality';
import { nameOf, sameName } from '../../ingot/names';
import type { ObjectOf } from '../../ingot/objects';
import { keyColumnsOf, type Partition, type Partitioning } from '../../ingot/partitions';
import type { Table } from '../../ingot/table';
import type { Change, ChangeOf } from '../change';
import { isAtRest, type Comparison, type Manager } from '../comparison';
import { isMatched, type Matched, type PartitionPair, type TablePair } from '../pairing/pairs';
import { indexNamings } from './partition-index-names';
import { assertRepartitionable } from './partition-refusals';

type Pair = Matched<TablePair>;

/** The partitioning of tables that stay. A created or dropped table takes its partitions along. */
export class PartitionManager implements Manager {
  changes(comparison: Comparison): Change[] {
    return comparison.tables.flatMap((pair) => {
      if ((pair.from?.partitionBy ?? pair.to?.partitionBy) === undefined || isAtRest(pair, comparison)) return [];
      if (!comparison.rules.capabilities.partitionsAreTables) return isMatched(pair) ? asLayout(pair, comparison) : [];
      return [...(isMatched(pair) ? asTables(pair, comparison) : []), ...indexNamings(pair, comparison)];
    });
  }
}

function asTables(pair: Pair, comparison: Comparison): Change[] {
  assertRepartitionable(pair, comparison);
  const { renames } = comparison;
  const kept = (pair.partitions ?? []).filter((each) => !isDropped(each));
  const successors = new Map(kept.filter(isMatched).map(({ from, to }) => [from.name, to.name]));
  const pairs = kept.map(({ from, to }) => ({
    to,
    from: from && {
      ...renames.member(objectOf(pair.from, from)).definition,
      ...(to && { schema: to.schema, name: to.name }),
      parent: from.parent && (successors.get(from.parent) ?? from.parent),
    },
  }));
  const renamed = kept.filter(isMatched).filter(({ from, to }) => !sameName(from, to));
  const from = {
    partitionBy: renames.head(pair.from).partitionBy,
    partitions: pairs.flatMap((each) => each.from ?? []),
  };
  return [
    ...drops(pair),
    ...renamed.map(({ from, to }): Change => ({ kind: 'rename', object: objectOf(pair.to, from), to: nameOf(to) })),
    ...(pairs.every(({ from, to }) => equivalent(from, to, 'standard')) ? [] : [repartition(pair.to, from, pairs)]),
  ];
}

/** Where the server refuses a change under the old partitioning, the table does without any in between. */
function asLayout(pair: Pair, comparison: Comparison): Change[] {
  const { from, to } = pair;
  const { quoting } = comparison.rules.capabilities;
  const keyed = keyColumnsOf(from, quoting);
  const replacesKey = pair.columns.some(
    (column) =>
      column.from && keyed.includes(column.from) && (column.from.name !== column.to?.name || column.conversion),
  );
  const sameKey = equivalent({ partitionBy: from.partitionBy }, { partitionBy: to.partitionBy }, quoting);
  const sameKeys = same([from.primaryKey, from.indexes], [to.primaryKey, to.indexes]);
  const left = { partitionBy: from.partitionBy, partitions: remaining(pair) };
  if (from.partitionBy !== undefined && (to.partitionBy === undefined || replacesKey || (!sameKey && !sameKeys))) {
    const removal = repartition({ ...from, partitionBy: undefined, partitions: undefined }, left, []);
    return [
      ...drops(pair),
      { ...removal, restored: to.partitionBy !== undefined },
      ...(to.partitionBy === undefined ? [] : [repartition(to, {}, [])]),
    ];
  }
  const isDone = sameKey && equivalent(byName(left), byName(to), quoting);
  const pairs = (pair.partitions ?? []).filter((each) => !isDropped(each));
  return [...drops(pair), ...(isDone ? [] : [repartition(to, left, pairs)])];
}

function byName({ partitions = [] }: Partitioning): Partition[] {
  return partitions.toSorted((left, right) => (left.name < right.name ? -1 : 1));
}

function isDropped({ to, keepsRows }: PartitionPair): boolean {
  return !to && !keepsRows;
}

function remaining({ from, partitions = [] }: Pair): Partition[] {
  const gone = new Set(partitions.filter(isDropped).map((each) => each.from?.name));
  return (from.partitions ?? []).filter(({ name, parent = name }) => !gone.has(name) && !gone.has(parent));
}

function drops({ from: table, partitions = [] }: Pair): Change[] {
  const gone = partitions.filter(isDropped).flatMap(({ from }) => from ?? []);
  return gone.map((partition) => ({ kind: 'drop', object: objectOf(table, partition) }));
}

function objectOf(table: Table, definition: Partition): ObjectOf<'partition'> {
  return { kind: 'partition', table: nameOf(table), definition };
}

function repartition(to: Table, from: Partitioning, pairs: readonly PartitionPair[]): ChangeOf<'repartition'> {
  return { kind: 'repartition', table: nameOf(to), from, to, pairs };
}
