import { DatabaseError } from '../../../support/errors';
import type { DatabaseConfig } from '../../shared/connection/database-config';
import type { Session } from '../../shared/connection/session';
import type { Runtime, SessionValues } from '../../shared/running/runtime';
import { findHome, type Home } from '../connection/search-path';
import { quoteName, quoteText } from '../quote';
import { EVERY_ROW, scopeOf, settingsOf } from '../settings';
import { fingerprint } from './fingerprint';
import { findHistory } from './history';
import { deployLock } from './lock';
import { confinement } from './own-schema';
import { isDataStep, unforcing, validatesForeignKey } from './row-security';
import { runStandalone } from './standalone';
import { classify } from './statements';

const LOCK_FAILURES = new Set(['55P03', '40P01']);
const NEEDS_NO_TRANSACTION = new Set(['25001', '2D000']);
/** A new enum value, deferred triggers, too many locks. */
const NEEDS_COMMIT = new Set(['55P04', '55006', '53200']);

const ADVICE: Readonly<Partial<Record<string, string>>> = {
  '25001': 'Set `transaction = false` on the class, and run this as a step of its own with `m.sql`.',
  '25P02':
    'The code of an earlier step caught a failed query, which had already ended the transaction. Put a SAVEPOINT before that query.',
  '42501':
    'Have an administrator grant this account the right or the ownership, or create the missing schema or extension.',
  '57014': 'If the account or the database has a statement_timeout, a first step `SET statement_timeout = 0` lifts it.',
  '53200':
    'One transaction locks every object that it touches. Raise max_locks_per_transaction on the server and restart it, or set `transaction = false` on the class.',
};

const HIDDEN_ROWS =
  'This step must see every row, and a policy hides some from this account. Deploy as the owner of the table, or as a role with BYPASSRLS.';

// SET takes only constants here, so repeating it gives the same session.
const NO_VALUES: SessionValues = {
  follow: (sql) => Promise.resolve(sql),
  save: () => Promise.resolve(undefined),
  restore: () => Promise.resolve(),
  holds: () => false,
};

export function postgresRuntime(session: Session, config: DatabaseConfig): Runtime {
  let home: Home | undefined;
  const watch: string[] = [];
  const lookAround = async (): Promise<Home> => (home ??= await findHome(session, config));
  const settings = (verb: 'SET' | 'SET LOCAL'): string[] => [
    ...(home ? [...settingsOf(home.version, verb), `${verb} search_path = ${home.path}`] : []),
    `${verb} lock_timeout = ${config.lockTimeout}`,
  ];
  // Behind a pooler nothing may outlast a transaction: the session goes on to serve the application.
  const lasting = (): string[] => (session.pooled ? [] : [...settings('SET'), ...watch]);

  return {
    lock: deployLock(session, config),
    get begin() {
      return ['BEGIN ISOLATION LEVEL READ COMMITTED', ...(session.pooled ? settings('SET LOCAL') : [])].join('; ');
    },
    get reset() {
      return ['RESET ALL', 'RESET ROLE', ...lasting()].join('; ');
    },
    impliedSettings: ({ kind, sql }) =>
      kind === 'guard' || isDataStep(sql) || validatesForeignKey(sql) ? EVERY_ROW : {},
    scopeOf,
    uncovering: (sql, stated) => unforcing(session, sql, stated),
    async confinement() {
      const { schema } = await lookAround();
      return schema === undefined ? () => (sql) => sql : confinement(session, schema);
    },
    async prepare() {
      await lookAround();
      if (!session.pooled) {
        if (await watchesClient(session)) watch.push(WATCH_CLIENT);
        await session.query(lasting().join('; '));
      }
      if (config.schema !== undefined) await ensureSchema(session, config.schema);
    },
    findHistory: async () => findHistory(session, config, (await lookAround()).schema),
    literal: quoteText,
    sessionValues: () => NO_VALUES,
    carrier: async () => (await import('../carrying/carrier')).postgresCarrier(session),
    classify,
    rollbackEscapes: () => () => Promise.resolve(false),
    runStandalone: (sql) => runStandalone(session, sql),
    fingerprint: (sql) => fingerprint(session, sql),
    isRunning: async (sql) => session.pooled && isRunning(session, sql),
    isLockFailure: ({ server }) => LOCK_FAILURES.has(server.sqlState ?? ''),
    refusesTransaction: ({ server }) => NEEDS_NO_TRANSACTION.has(server.sqlState ?? ''),
    needsCommit: ({ server }) => NEEDS_COMMIT.has(server.sqlState ?? ''),
    advice: ({ server, message }) =>
      /affected by row-level security/.test(message) ? HIDDEN_ROWS : ADVICE[server.sqlState ?? ''],
  };
}

// Otherwise the statement of a killed run keeps its table locked until it ends, only to be rolled back, and a run whose
// host has vanished keeps its locks for over two hours.
const WATCH_CLIENT = [
  'SET client_connection_check_interval = 1000',
  'SET tcp_keepalives_idle = 30',
  'SET tcp_keepalives_interval = 10',
].join('; ');

// PostgreSQL 13 lacks the setting, and so do servers on Windows.
async function watchesClient(session: Session): Promise<boolean> {
  const [server] = await session.query<{ able: boolean }>(
    `SELECT current_setting('server_version_num')::integer >= 140000 AND version() ~ '(linux|darwin|bsd)'
       AND version() !~ '(emscripten|wasm)' AS able`,
  );
  return server?.able === true;
}

// IF NOT EXISTS would not do: it needs the right to create schemas even where this one exists.
async function ensureSchema(session: Session, schema: string): Promise<void> {
  const found = await session.query('SELECT 1 FROM pg_namespace WHERE nspname = $1', [schema]);
  if (found.length > 0) return;
  await session.query(`CREATE SCHEMA ${quoteName(schema)}`).catch((error: unknown) => {
    if (!(error instanceof DatabaseError) || error.server.sqlState !== '42501') throw error;
    throw new DatabaseError(
      `the config's schema ${quoteName(schema)} does not exist, and this account may not create it.`,
      error.server,
      {
        hint: 'Correct "schema", or have an administrator create it with this account as its owner.',
      },
    );
  });
}

// Without a pooler there is no need to ask: the session that runs a statement also holds the lock.
async function isRunning(session: Session, sql: string): Promise<boolean> {
  const found = await session.query(
    `SELECT 1 FROM pg_stat_activity
     WHERE datname = current_database() AND state = 'active' AND query <> '' AND starts_with($1, query)`,
    [sql],
  );
  return found.length > 0;
}
