import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { PGlite, types } from '@electric-sql/pglite';
import type { Config } from '../../config/config';
import type { EmbeddedTarget } from '../../config/database-target';
import { ConfigError, DatabaseError, messageOf, OrmError } from '../../support/errors';
import { lockFolder } from '../../support/folder-lock';
import { toDatabaseError } from '../driver-error';
import type { Session } from '../session';
import { EMBEDDED_EXTENSIONS } from './embedded-extensions';
import { searchPath } from './search-path';

/** PostgreSQL in this process. A statement blocks the thread, so there is never one to cancel. */
export async function openEmbedded({ label, folder }: EmbeddedTarget, config: Config): Promise<Session> {
  let unlock: (() => void) | undefined;
  try {
    if (folder !== undefined) {
      mkdirSync(folder, { recursive: true });
      // Two PGlites on one folder would corrupt it.
      unlock = await lockFolder(
        folder,
        config.waitTimeout,
        (pid, hint) => new DatabaseError(`process ${pid} is using the embedded database.`, {}, { hint }),
      );
      assertDatabaseOrEmpty(folder);
    }
    // A bigint is a string, as pg gives it, so that a data step sees the same values on both.
    const parsers = { [types.INT8]: (text: string) => text };
    const database = await PGlite.create({ dataDir: folder, extensions: EMBEDDED_EXTENSIONS, parsers });
    if (config.schema !== undefined) await database.exec(`SET search_path = ${searchPath(config.schema)}`);
    return {
      dialect: 'postgres',
      label,
      pooled: false,
      query: (sql, params) => query(database, sql, params),
      cancel: () => Promise.resolve(),
      close: () => database.close().finally(unlock),
    };
  } catch (error) {
    unlock?.();
    throw error instanceof OrmError ? error : new DatabaseError(`cannot open ${label}: ${messageOf(error)}`);
  }
}

async function query<Row>(database: PGlite, sql: string, params: readonly unknown[] = []): Promise<Row[]> {
  try {
    const result = params.length > 0 ? await database.query(sql, [...params]) : (await database.exec(sql)).at(-1);
    return (result?.rows ?? []) as Row[];
  } catch (error) {
    throw toDatabaseError(error);
  }
}

function assertDatabaseOrEmpty(folder: string): void {
  if (existsSync(join(folder, 'PG_VERSION')) || readdirSync(folder).every((name) => name.startsWith('.'))) return;
  throw new ConfigError(`${folder} holds other files, and no embedded database.`, {
    hint: 'Name a new or empty folder after "embedded:".',
  });
}
