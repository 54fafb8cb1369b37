import { chained, type Partition, type Partitioning } from '../../../../ingot/partitions';
import { Cursor } from '../../../../sql/cursor';
import { bare, textOf, tokenize, type SqlToken } from '../../../../sql/tokens';
import type { Row, Source } from '../../catalog/source';

/** MySQL leaves `partitioned` out of the options of a table that is partitioned by `KEY ()`. */
export async function readPartitionedNames(source: Source): Promise<Set<string>> {
  const rows = await source.rows<Row<'name'>>(`SELECT table_name AS name FROM information_schema.partitions
    WHERE table_schema = DATABASE() AND partition_ordinal_position = 1`);
  return new Set(rows.map(({ name }) => name));
}

/** Reads what follows `PARTITION BY`. Nothing if the model cannot hold all of it. */
export function readPartitioning(sql: string): Partitioning | undefined {
  const tokens = tokenize(sql, 'mysql');
  const start = tokens.findIndex((token, i) => bare(token) === '(' && bare(tokens[i + 1]) === 'partition');
  const head = start < 0 ? tokens : tokens.slice(0, start);
  if (!['range', 'list', 'hash', 'key', 'linear'].includes(bare(head[0])) || textOf(head, sql).includes('/*'))
    return undefined;
  const partitionBy = textOf(head, sql).replace(/\s*\n\s*| {2}/g, ' ');
  if (start < 0) return { partitionBy };
  const partitions = readList(tokens.slice(start), sql, undefined);
  return partitions && { partitionBy, partitions: chained(partitions, partitionBy, 'mysql') };
}

function readList(list: readonly SqlToken[], sql: string, parent: string | undefined): Partition[] | undefined {
  const partitions: Partition[] = [];
  for (const item of new Cursor(list.slice(1, -1)).split(',')) {
    const cursor = new Cursor(item, 1);
    const written = cursor.name();
    const name = written[0]?.kind === 'quotedName' ? written[0].value : textOf(written, sql);
    const bounds = cursor.take('values')
      ? textOf([...cursor.until('(', 'maxvalue'), ...cursor.skip()], sql)
      : cursor.take('default')?.toUpperCase();
    const comment = cursor.take('comment =') && cursor.next()?.value;
    if (cursor.take('engine =')) cursor.next();
    const inner = cursor.sees('(') ? readList(cursor.skip(), sql, name) : [];
    if (!inner || !cursor.isDone) return undefined;
    partitions.push({ name, parent, bounds, comment }, ...inner);
  }
  return partitions;
}
