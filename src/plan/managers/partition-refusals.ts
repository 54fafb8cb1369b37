import { equivalent, same } from '../../ingot/equality';
import { displayName, nameOf, sameName } from '../../ingot/names';
import { keyColumnsOf, type Partitioning } from '../../ingot/partitions';
import { UsageError } from '../../support/errors';
import type { Comparison } from '../comparison';
import { isMatched, type Matched, type TablePair } from '../pairing/pairs';

/** Where partitions are tables, the key is fixed once a table is created, and so are the types of its columns. */
export function assertRepartitionable(pair: Matched<TablePair>, { renames, enums, rules }: Comparison): void {
  const { quoting } = rules.capabilities;
  const table = displayName(pair.to);
  const copy = (what: string): string =>
    `Declare ${what} under another name beside it, and copy the rows in that migration with INSERT ... SELECT. ` +
    'Drop the old one in a second migration, and rename the new one in a third.';
  const assertSameKey = (from: Partitioning, to: Partitioning, kind: string, name: string): void => {
    if (equivalent({ partitionBy: from.partitionBy }, { partitionBy: to.partitionBy }, quoting)) return;
    const verb = !from.partitionBy ? 'partition' : to.partitionBy ? 'change the partition key of' : 'unpartition';
    throw new UsageError(`The server cannot ${verb} ${kind} ${name} in place.`, { hint: copy(`the new ${kind}`) });
  };
  assertSameKey(renames.head(pair.from), pair.to, 'table', table);
  const staying = (pair.partitions ?? []).filter(isMatched);
  for (const { from, to } of staying) {
    const moved = renames.member({ kind: 'partition', table: nameOf(pair.from), definition: from });
    assertSameKey(moved.definition, to, 'partition', to.name);
  }

  const keyed = keyColumnsOf({ ...pair.from, partitions: staying.map(({ from }) => from) }, quoting);
  for (const { from, to, conversion } of pair.columns.filter(isMatched)) {
    if (!keyed.includes(from)) continue;
    const named = from.type.enum;
    const isNewEnum = named && enums.some((each) => each.from && !each.to && sameName(each.from, named));
    if (isNewEnum) {
      throw new UsageError(`The server cannot replace enum ${displayName(named)}, by which ${table} is partitioned.`, {
        hint: `Its values can only be added or renamed. ${copy('the new table')}`,
      });
    }
    if (conversion || from.collation !== to.collation || !same(renames.column(pair.from, from).type, to.type)) {
      throw new UsageError(`The server cannot change the type of ${table}.${to.name}, which is in a partition key.`, {
        hint: copy('the new table'),
      });
    }
  }
}
