import type { DatabaseConfig } from '../../shared/connection/database-config';
import type { Session } from '../../shared/connection/session';
import { resolveTarget, type DatabaseTarget } from '../../shared/connection/target';
import { postgresServers, type PostgresServer } from './servers';
import { settle, startSession } from './start-session';

export const targetOf = resolveTarget(postgresServers);

export async function open(
  target: DatabaseTarget<PostgresServer>,
  config: DatabaseConfig,
  signal?: AbortSignal,
): Promise<Session> {
  if (target.kind === 'embedded') {
    const { openEmbedded } = await import('../embedded/open');
    return settle(await openEmbedded(target, config, signal), config);
  }
  const { openPostgres } = await importPg();
  return startSession(config, (each) => openPostgres(target.servers, each));
}

// Where there is no `navigator`, as in Node 20, pg looks for Cloudflare by building a `Response`. That loads all of
// `fetch`, which takes longer than loading pg itself.
async function importPg(): Promise<typeof import('./driver')> {
  const lent = !('navigator' in globalThis) && Reflect.set(globalThis, 'navigator', { userAgent: 'Node.js' });
  try {
    return await import('./driver');
  } finally {
    if (lent) Reflect.deleteProperty(globalThis, 'navigator');
  }
}
