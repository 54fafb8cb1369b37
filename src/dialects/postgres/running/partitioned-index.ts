import { Cursor } from '../../../sql/cursor';
import { bare } from '../../../sql/tokens';
import type { Session } from '../../shared/connection/session';
import { quoteText } from '../quote';

/**
 * The server builds no index concurrently on a partitioned table. So each partition gets its own first, and the
 * table's statement then only adopts those.
 */
export interface PartitionedBuild {
  /** Goes before a partition's name, as `tail` goes after it. */
  readonly head: string;
  readonly tail: string;
  readonly onTable: string;
}

export function partitionedBuild(sql: string, table: string): PartitionedBuild {
  const cursor = Cursor.over(sql, 'standard');
  const opening = cursor.until('concurrently');
  const name = sql.slice(cursor.next()?.end, cursor.until('on').at(-1)?.end ?? cursor.peek()?.start);
  cursor.takeAll('on', 'only');
  const tail = sql.slice(cursor.name().at(-1)?.end);
  const create = opening.some((token) => bare(token) === 'unique') ? 'CREATE UNIQUE INDEX' : 'CREATE INDEX';
  return { head: `${create} CONCURRENTLY ON `, tail, onTable: `${create}${name} ON ${table}${tail}` };
}

export function isPartitionedSql(table: string): string {
  return `EXISTS (SELECT FROM pg_class WHERE oid = to_regclass(${quoteText(table)}) AND relkind = 'p')`;
}

/** Gives the `name` of each partition that holds rows. */
export function leavesQuery(table: string): string {
  return `SELECT relid::text AS name FROM pg_partition_tree(${quoteText(table)}) JOIN pg_class ON oid = relid AND relkind = 'r'`;
}

/** The partitions that no earlier try has given the index. */
export async function unindexedLeaves(
  session: Session,
  table: string,
  { head, tail }: PartitionedBuild,
): Promise<string[]> {
  const shape = (index: string): string =>
    `(${index}.indisunique, substring(pg_get_indexdef(${index}.indexrelid) FROM ' USING .*'))`;
  // An index on the table alone costs nothing, and shows how the server words this one.
  await session
    .query(`BEGIN; ${head.replace('CONCURRENTLY', 'orm_cli_probe')}ONLY ${table}${tail}`)
    .catch(async (error: unknown) => {
      await session.query('ROLLBACK').catch(() => undefined);
      throw error;
    });
  try {
    const leaves = await session.query<{ name: string }>(`${leavesQuery(table)} WHERE NOT EXISTS (
      SELECT FROM pg_index i JOIN pg_class c ON c.oid = i.indexrelid AND NOT c.relispartition,
        pg_index p JOIN pg_class probe ON probe.oid = p.indexrelid AND probe.relname = 'orm_cli_probe'
      WHERE i.indrelid = relid AND i.indisvalid AND ${shape('i')} = ${shape('p')})`);
    return leaves.map(({ name }) => name);
  } finally {
    await session.query('ROLLBACK');
  }
}
