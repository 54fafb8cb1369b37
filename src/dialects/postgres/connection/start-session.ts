import type { DatabaseConfig } from '../../shared/connection/database-config';
import type { Session } from '../../shared/connection/session';
import { settingsOf } from '../settings';
import { findHome } from './search-path';

/** Opens a session with our settings and search path. Behind a pooler, each transaction has to make them itself. */
export async function startSession(
  config: DatabaseConfig,
  open: (config: DatabaseConfig) => Promise<Session>,
): Promise<Session> {
  const accountPath =
    config.schema === undefined ? undefined : await pathOf(await open({ ...config, schema: undefined }));
  return settle(await open(config), config, accountPath);
}

export async function settle(session: Session, config: DatabaseConfig, accountPath?: string): Promise<Session> {
  if (session.pooled) return session;
  try {
    const { path, version } = await findHome(session, config, accountPath);
    await session.query([...settingsOf(version, 'SET'), `SET search_path = ${path}`].join('; '));
    return session;
  } catch (error) {
    await session.close();
    throw error;
  }
}

// A configured schema is sent at start-up, so that it survives RESET. That session can no longer see the account's path.
async function pathOf(session: Session): Promise<string | undefined> {
  try {
    return (await session.query<{ search_path: string }>('SHOW search_path'))[0]?.search_path;
  } finally {
    await session.close();
  }
}
