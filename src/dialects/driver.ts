import type { Config } from '../config/config';
import { resolveTarget } from '../config/database-target';
import { settle, startSession } from './postgres/start-session';
import type { Session } from './session';

export interface ConnectOptions {
  /** Another database on the same server. */
  readonly database?: string;
  /** Ends the wait for an embedded database that is in use. */
  readonly signal?: AbortSignal;
}

/** Opens a session on the configured database, and loads only the driver that it needs. */
export async function connect(config: Config, { database, signal }: ConnectOptions = {}): Promise<Session> {
  const target = resolveTarget(config, database);
  if (target.kind === 'embedded')
    return settle(await (await import('./postgres/embedded')).openEmbedded(target, config, signal), config);
  for (const warning of target.warnings) config.onConnectionWarning?.(warning);
  if (target.kind === 'postgres') {
    const { openPostgres } = await importPostgresDriver();
    return startSession(config, (each) => openPostgres(target.servers, each));
  }
  return (await import('./mysql/driver')).openMysql(target.servers, config);
}

export async function withConnection<Result>(
  config: Config,
  use: (connection: Session) => Promise<Result>,
  options?: ConnectOptions,
): Promise<Result> {
  const connection = await connect(config, options);
  try {
    return await use(connection);
  } finally {
    await connection.close();
  }
}

// Where there is no `navigator`, as in Node 20, pg looks for Cloudflare by building a `Response`. That loads all of
// `fetch`, which takes longer than loading pg itself.
async function importPostgresDriver(): Promise<typeof import('./postgres/driver')> {
  const lent = !('navigator' in globalThis) && Reflect.set(globalThis, 'navigator', { userAgent: 'Node.js' });
  try {
    return await import('./postgres/driver');
  } finally {
    if (lent) Reflect.deleteProperty(globalThis, 'navigator');
  }
}
