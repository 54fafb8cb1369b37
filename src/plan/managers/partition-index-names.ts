import { same } from '../../ingot/equality';
import { nameOf } from '../../ingot/names';
import { memberKey } from '../../ingot/object-keys';
import { indexesOfPartition } from '../../ingot/partition-indexes';
import type { Table } from '../../ingot/table';
import type { Change } from '../change';
import type { Comparison } from '../comparison';
import { isMatched, type PartitionPair, type TablePair } from '../pairing/pairs';

/** The server names a partition's indexes as it builds them, and no rename of the partition or a column changes that. */
export function indexNamings(pair: TablePair, { renames, broken }: Comparison): Change[] {
  const { to, from = to } = pair;
  if (!from || !to) return [];
  const columns = pair.columns.filter(isMatched);
  const renamesColumn = columns.some((column) => column.from.name !== column.to.name);
  const retypes = columns.some((column) => !same(renames.column(from, column.from).type, column.to.type));
  const isKept = (index: string): boolean =>
    !retypes && !broken.has(memberKey('index', from, index)) && same(keyNamed(from, index), keyNamed(to, index));

  const partitions: readonly PartitionPair[] =
    pair.partitions ?? (to.partitions ?? []).map((each) => ({ from: pair.from && each, to: each }));
  const names = partitions.flatMap(({ from: old, to: partition }) => {
    if (!partition) return [];
    const before = old ? indexesOfPartition(from, old) : [];
    const hasOldNames =
      old && (old.name !== partition.name || renamesColumn || before.some((each) => !each.isAutomatic));
    return indexesOfPartition(to, partition).flatMap(({ index, name, isAutomatic }) => {
      const hasIt = isKept(index) && before.some((each) => each.index === index && each.name === name);
      return hasIt || (isAutomatic && !hasOldNames) ? [] : { partition: nameOf(partition), index, name };
    });
  });
  return names.length > 0 ? [{ kind: 'namePartitionIndexes', table: nameOf(to), names }] : [];
}

function keyNamed({ primaryKey, uniques, indexes }: Table, name: string): unknown {
  return [primaryKey, ...uniques, ...indexes].find((each) => each?.name === name);
}
