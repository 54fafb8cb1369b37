import { ConfigError } from '../../../support/errors';
import type { DatabaseConfig } from '../../shared/connection/database-config';
import type { Session } from '../../shared/connection/session';
import type { Runtime } from '../../shared/running/runtime';
import { quoteName } from '../quote';
import { scopeOf, SESSION_SETTINGS, trySettings } from '../settings';
import { fingerprint } from './fingerprint';
import { findHistory } from './history';
import { literal } from './literal';
import { deployLock } from './lock';
import { sessionValues } from './session-values';
import { classify } from './statements';
import { rollbackEscapes } from './storage';

const LOCK_FAILURES = new Set([1205, 1213]);
/** The longest that the server allows. */
const A_YEAR = 31_536_000;

const NO_PRIVILEGE = 'Have an administrator grant this account the privilege.';

const ADVICE: Readonly<Partial<Record<number, string>>> = {
  1044: NO_PRIVILEGE,
  1142: NO_PRIVILEGE,
  1143: NO_PRIVILEGE,
  1227: NO_PRIVILEGE,
  1370: NO_PRIVILEGE,
  1419: 'With the binary log on, this needs the SUPER privilege, or log_bin_trust_function_creators on the server.',
  3750: 'Give the table a primary key, or deploy with an account that has SESSION_VARIABLES_ADMIN.',
};

export function mysqlRuntime(session: Session, config: DatabaseConfig): Runtime {
  const { database } = session;
  if (database === undefined) {
    throw new ConfigError(`${session.label} names no database.`, { hint: 'Add its name to the URL, after the port.' });
  }
  const seconds = Math.ceil(config.lockTimeout / 1000) || A_YEAR;
  let allowed: string[] = [];
  const reset = (): string =>
    `${SESSION_SETTINGS};\nSET ${[`lock_wait_timeout = ${seconds}`, ...allowed].join(', ')};\nUSE ${quoteName(database)}`;
  return {
    lock: deployLock(session, config, database),
    begin: 'START TRANSACTION',
    get reset() {
      return reset();
    },
    impliedSettings: () => ({}),
    scopeOf,
    uncovering: () => Promise.resolve(undefined),
    confinement: () => Promise.resolve(() => (sql) => sql),
    async prepare() {
      allowed = await trySettings(session);
      await session.query(reset());
    },
    findHistory: () => findHistory(session, config, database),
    literal,
    sessionValues: (statements) => sessionValues(session, statements),
    carrier: async () => (await import('../carrying/carrier')).mysqlCarrier(session),
    classify,
    rollbackEscapes: () => rollbackEscapes(session),
    runStandalone: async (sql) => void (await session.query(sql)),
    fingerprint: (sql) => fingerprint(session, sql),
    // The session that runs a statement also holds the lock, and frees it only once the statement has ended.
    isRunning: () => Promise.resolve(false),
    isLockFailure: ({ server }) => LOCK_FAILURES.has(server.errno ?? 0),
    refusesTransaction: () => false,
    needsCommit: () => false,
    advice: ({ server }) => ADVICE[server.errno ?? 0],
  };
}
