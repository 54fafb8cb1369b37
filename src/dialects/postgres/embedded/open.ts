import { mkdirSync } from 'node:fs';
import { types } from 'node:util';
import { DatabaseError, messageOf, OrmError } from '../../../support/errors';
import { lockFolder } from '../../../support/folder-lock';
import type { DatabaseConfig } from '../../shared/connection/database-config';
import type { Session } from '../../shared/connection/session';
import type { EmbeddedTarget } from '../../shared/connection/target';
import { searchPath } from '../connection/search-path';
import { creationOfRoleIn } from '../objects/access/roles';
import { damaged, isDamage, prepareFolder } from './folder';
import { EmbeddedThread } from './thread';

/** PostgreSQL in this process. `signal` ends the wait for another process that has the folder. */
export async function openEmbedded(
  { label, folder }: EmbeddedTarget,
  config: DatabaseConfig,
  signal?: AbortSignal,
): Promise<Session> {
  const unlock = folder === undefined ? undefined : await claim(folder, config, signal).catch(cannotOpen(label));
  const thread = new EmbeddedThread();
  const session: Session = {
    dialect: config.dialect,
    label,
    pooled: false,
    embedded: true,
    async query<Row>(sql: string, params: readonly unknown[] = []) {
      try {
        const creation = creationOfRoleIn(sql);
        if (creation) await thread.send({ kind: 'query', sql: creation, params: [] });
        return (await thread.send({ kind: 'query', sql, params: params.map(asData) })) as Row[];
      } catch (error) {
        throw folder !== undefined && isDamage(error) ? damaged(folder, messageOf(error)) : error;
      }
    },
    cancel: () => thread.cancel(),
    close: () => thread.close().finally(unlock),
  };
  try {
    await start(thread, folder);
    if (config.schema !== undefined) await session.query(`SET search_path = ${searchPath(config.schema)}`);
    return session;
  } catch (error) {
    await thread.end().finally(unlock);
    return cannotOpen(label)(error);
  }
}

// Two PGlites on one folder would corrupt it.
async function claim(folder: string, { waitTimeout }: DatabaseConfig, signal?: AbortSignal): Promise<() => void> {
  mkdirSync(folder, { recursive: true });
  const busy = (pid: string, hint: string): Error =>
    new DatabaseError(`process ${pid} is using the embedded database.`, {}, { hint });
  return lockFolder(folder, waitTimeout, busy, signal);
}

async function start(thread: EmbeddedThread, folder: string | undefined): Promise<void> {
  if (folder !== undefined) {
    await prepareFolder(folder, async (draft) => {
      await thread.send({ kind: 'open', folder: draft });
      await thread.send({ kind: 'close' });
    });
  }
  await thread.send({ kind: 'open', folder }).catch((error: unknown) => {
    // What PGlite says here is about its own build, whatever the cause.
    throw folder === undefined ? error : damaged(folder, 'it does not start.');
  });
}

function cannotOpen(label: string): (error: unknown) => never {
  return (error) => {
    throw error instanceof OrmError ? error : new DatabaseError(`cannot open ${label}: ${messageOf(error)}`);
  };
}

/** A value loses its methods on the way to the thread, so one that has its own JSON form travels as that. */
function asData(value: unknown): unknown {
  if (typeof value !== 'object' || value === null || types.isDate(value) || ArrayBuffer.isView(value)) return value;
  if (Array.isArray(value)) return value.map(asData);
  if ('toJSON' in value && typeof value.toJSON === 'function') return value.toJSON();
  const fields = Object.entries(value).filter(([, field]) => typeof field !== 'function');
  return Object.fromEntries(fields.map(([name, field]) => [name, asData(field)]));
}
