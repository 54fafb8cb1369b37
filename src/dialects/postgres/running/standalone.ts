import { DatabaseError } from '../../../support/errors';
import type { Session } from '../../shared/connection/session';
import { quoteText } from '../quote';
import { isPartitionedSql, partitionedBuild, unindexedLeaves } from './partitioned-index';
import { readStandalone, type Standalone } from './statements';

type IndexBuild = Extract<Standalone, { kind: 'createIndex' }>;

const REFUSED_ROWS = /^2[23]/;

export async function runStandalone(session: Session, sql: string): Promise<void> {
  const statement = readStandalone(sql);
  if (
    statement?.kind === 'createIndex' &&
    (await session.query(`SELECT WHERE ${isPartitionedSql(statement.table)}`)).length > 0
  ) {
    const build = partitionedBuild(sql, statement.table);
    for (const leaf of await unindexedLeaves(session, statement.table, build))
      await runStandalone(session, build.head + leaf + build.tail);
    return void (await session.query(build.onTable));
  }
  const concurrent = statement !== undefined && (statement.kind !== 'maintenance' || statement.concurrent);
  const run = (): Promise<unknown> =>
    statement?.kind === 'createIndex' ? buildIndex(session, sql, statement) : session.query(sql);
  await (concurrent && !session.pooled ? withoutLockTimeout(session, run) : run());
}

// A concurrent statement waits for every older transaction, but no reader or writer queues behind it.
async function withoutLockTimeout(session: Session, run: () => Promise<unknown>): Promise<void> {
  const [before] = await session.query<{ lock_timeout: string }>('SHOW lock_timeout');
  await session.query('SET lock_timeout = 0');
  try {
    await run();
  } finally {
    // This fails only with the connection, which the next query reports.
    await session.query(`SELECT set_config('lock_timeout', $1, false)`, [before?.lock_timeout]).catch(() => undefined);
  }
}

async function buildIndex(session: Session, sql: string, build: IndexBuild): Promise<void> {
  await dropLeftovers(session, build);
  try {
    await session.query(sql);
  } catch (error) {
    // An invalid index slows every write, and a unique one may refuse some. After a cancel, leaving soon matters more.
    if (error instanceof DatabaseError && REFUSED_ROWS.test(error.server.sqlState ?? '')) {
      await dropLeftovers(session, build).catch(() => undefined);
    }
    throw error;
  }
}

async function dropLeftovers(session: Session, build: IndexBuild): Promise<void> {
  const leftovers = await session.query<{ name: string }>(leftoversQuery(build));
  for (const { name } of leftovers) await session.query(`DROP INDEX CONCURRENTLY IF EXISTS ${name}`);
}

/** Gives the `name` of each invalid index that an earlier try at this build has left. */
export function leftoversQuery({ table, index }: IndexBuild): string {
  // An index without a name is called `table_columns_idx` by the server.
  const isIt =
    index === undefined
      ? `c.relname ~ '_idx[0-9]*$' AND NOT EXISTS (SELECT FROM pg_stat_progress_create_index p WHERE p.index_relid = c.oid)`
      : `c.relname = ${quoteText(index)}::name`;
  return `SELECT c.oid::regclass::text AS name FROM pg_index i JOIN pg_class c ON c.oid = i.indexrelid
  WHERE i.indrelid = to_regclass(${quoteText(table)}) AND NOT i.indisvalid AND ${isIt}`;
}
