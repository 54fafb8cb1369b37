import { setImmediate as nextTurn } from 'node:timers/promises';
import type { DataSource, QueryRunner } from 'typeorm';
import { DatabaseError } from '../../support/errors';
import { claimStrayRejections } from '../../support/stray-rejections';
import type { MigrationDatabase } from '../migration';
import type { Run } from '../running/run';
import type { Connected } from './connect';
import { unwrapped } from './pool';

/** On MySQL TypeORM asks for a new key with DEFAULT, which in our sessions stores 0. A run resets this afterwards. */
const GENERATE_KEYS = `SET sql_mode = TRIM(BOTH ',' FROM REPLACE(CONCAT(',', @@sql_mode, ','), ',NO_AUTO_VALUE_ON_ZERO,', ','))`;

/** Lends TypeORM's own query runner to a step, which ends once the queries that nothing awaits have ended too. */
export async function withQueryRunner(
  run: Run,
  { source, pool }: NonNullable<Connected['live']>,
  db: MigrationDatabase,
  isInTransaction: boolean,
  work: (runner: QueryRunner) => unknown,
): Promise<void> {
  pool.db = db;
  const create = (Object.getPrototypeOf(source) as DataSource).createQueryRunner.bind(source);
  const runner = nested(create(), isInTransaction);
  // Under TypeORM these have connections of their own. Here their commit would be that of the migration.
  source.createQueryRunner = () => nested(create(), runner.isTransactionActive && run.capabilities.transactionalDdl);
  await runner.connect();
  if (source.options.type !== 'postgres') await db.query(GENERATE_KEYS);

  const failures: unknown[] = [];
  const release = claimStrayRejections(
    (reason) => unwrapped(reason) !== reason && failures.push(unawaited(reason)) > 0,
  );
  const [outcome] = await Promise.allSettled([(async () => work(runner))()]);
  // Node reports a rejection that nothing handles only at the end of a turn.
  for (await nextTurn(); pool.underWay.size > 0; await nextTurn()) await Promise.allSettled(pool.underWay);
  release();
  if (failures.length > 0) throw failures[0];
  if (outcome.status === 'rejected') throw unwrapped(outcome.reason);
}

/** A runner that knows of the open transaction makes a savepoint where it would begin one. */
function nested(runner: QueryRunner, isInTransaction: boolean): QueryRunner {
  return isInTransaction ? Object.assign(runner, { isTransactionActive: true, transactionDepth: 1 }) : runner;
}

function unawaited(reason: unknown): unknown {
  const cause = unwrapped(reason);
  const hint = 'Nothing awaited this query. Is an `await` missing?';
  return cause instanceof DatabaseError ? new DatabaseError(cause.message, cause.server, { hint, cause }) : cause;
}
