import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { DatabaseError, messageOf } from '../../../support/errors';
import type { DatabaseConfig } from '../../shared/connection/database-config';
import { connect } from '../../shared/connection/driver';
import type { Session } from '../../shared/connection/session';
import type { DeployLock } from '../../shared/running/runtime';

/** "ormc" in ASCII. Runs of different versions must agree on the key. */
const LOCK_CLASS = 0x6f726d63;
const SECOND_CONNECTION_MS = 10_000;

export function lockKey(config: DatabaseConfig): string {
  const hash = createHash('sha256').update(`${config.schema ?? 'public'}.${config.migrationTable}`);
  return `${LOCK_CLASS}, ${hash.digest().readUInt32BE() >>> 1}`;
}

export function deployLock(session: Session, config: DatabaseConfig): DeployLock {
  const key = lockKey(config);
  return {
    ...(session.pooled ? transactionLock(session, config, key) : sessionLock(session, key)),
    holder: () => holder(session, key),
    caveat: () => Promise.resolve(undefined),
  };
}

type Holding = Omit<DeployLock, 'holder' | 'caveat'>;

function sessionLock(session: Session, key: string): Holding {
  return {
    tryAcquire: () => ask(session, `SELECT pg_try_advisory_lock(${key}) AS yes`),
    assertHeld: () => Promise.resolve(),
    release: () => ask(session, `SELECT pg_advisory_unlock(${key}) AS yes`),
    close: () => Promise.resolve(),
  };
}

/**
 * A pooler hands the server's session on after each transaction, and a session's lock would go with it, for ever. So a
 * second connection holds the lock in an open transaction, which no pooler outlives.
 */
function transactionLock(session: Session, config: DatabaseConfig, key: string): Holding {
  let keeper: Session | undefined;
  return {
    async tryAcquire() {
      keeper ??= await connect(config);
      // At a higher level the transaction would keep a snapshot, and a concurrent index build would wait for it.
      const begin = 'BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL idle_in_transaction_session_timeout = 0';
      const unlimited = `SELECT set_config(name, '0', true) FROM pg_settings WHERE name = 'transaction_timeout'`;
      const acquired = await ask(keeper, `${begin}; ${unlimited}; SELECT pg_try_advisory_xact_lock(${key}) AS yes`);
      await (acquired ? assertServed(session) : keeper.query('ROLLBACK'));
      return acquired;
    },
    async assertHeld() {
      await keeper?.query('SELECT 1').catch((error: unknown) => {
        throw new DatabaseError(`the connection that held the migration lock was lost: ${messageOf(error)}`);
      });
    },
    release: async () => (await keeper?.query('ROLLBACK').catch(() => undefined)) !== undefined,
    close: async () => keeper?.close(),
  };
}

async function assertServed(session: Session): Promise<void> {
  if (await Promise.race([ask(session, 'SELECT true AS yes'), sleep(SECOND_CONNECTION_MS, false, { ref: false })]))
    return;
  const hint = 'Raise the size of the pool to 2 or more, or connect to the server directly.';
  throw new DatabaseError('the pooler has no second connection to spare, and the lock takes one.', {}, { hint });
}

async function ask(session: Session, sql: string): Promise<boolean> {
  return (await session.query<{ yes: boolean }>(sql))[0]?.yes === true;
}

async function holder(session: Session, key: string): Promise<string | undefined> {
  const [found] = await session.query<{ holder: string }>(
    `SELECT concat_ws(' ', 'process ' || l.pid, 'of ' || a.usename, 'from ' || host(a.client_addr),
       '(' || nullif(a.application_name, '') || ')') AS holder
     FROM pg_locks l LEFT JOIN pg_stat_activity a USING (pid)
     WHERE l.locktype = 'advisory' AND l.granted AND (l.classid, l.objid, l.objsubid) = (${key}, 2)
       AND l.database = (SELECT oid FROM pg_database WHERE datname = current_database())`,
  );
  return found?.holder;
}
