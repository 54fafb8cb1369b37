import type { Lifter } from '../../../../ingot/lift';
import { tableKey } from '../../../../ingot/object-keys';
import { Cursor } from '../../../../sql/cursor';
import { textOf } from '../../../../sql/tokens';
import { readPartitioning } from './catalog';

/** `ALTER TABLE t PARTITION BY ...` */
export const liftPartitioning: Lifter = ({ verb, kind, name, rest }, { sql, own }) => {
  const cursor = new Cursor(rest);
  if (verb !== 'alter' || kind !== 'table' || !cursor.take('partition by')) return undefined;
  const table = { name: name.at(-1)?.value ?? '' };
  const [head, read] = [own.get(tableKey(table)), readPartitioning(textOf(cursor.rest, sql))];
  if (head?.kind !== 'table' || !read) return undefined;
  return [
    { kind: 'table', definition: { ...head.definition, partitionBy: read.partitionBy } },
    ...(read.partitions ?? []).map((definition) => ({ kind: 'partition', table, definition }) as const),
  ];
};
