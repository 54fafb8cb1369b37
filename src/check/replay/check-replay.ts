import type { Config } from '../../config/config';
import { loadMigrations } from '../../migrations/files/load-migrations';
import { readStoredState } from '../../migrations/generation/stored-state';
import { MigrationError } from '../../support/errors';
import { notComparedFinding } from '../drift/findings';
import type { Finding } from '../finding';
import { Replay } from './replay';
import { openScratch } from './scratch-database';

export interface ReplayOptions {
  /** An empty database, which is left empty. Default: a temporary one on the configured server. */
  readonly scratchUrl?: string;
  /** Aborting stops the replay, and still removes what it made. */
  readonly signal?: AbortSignal;
  /** Is given the name of the scratch database, without its password. */
  readonly onConnect?: (database: string) => void;
  readonly onProgress?: (text: string) => void;
}

/** Runs each migration up, down and up again in a scratch database, and compares the outcome with what it claims. */
export async function checkReplay(config: Config, options: ReplayOptions = {}): Promise<Finding[]> {
  const { scratchUrl, signal, onConnect, onProgress } = options;
  const state = readStoredState(config);
  const migrations = await loadMigrations(config);
  const { session, fallback, release } = await openScratch(config, scratchUrl);
  try {
    onConnect?.(session.label);
    const replay = await Replay.start({ session, config, state, signal });
    for (const [done, migration] of migrations.entries()) {
      onProgress?.(`Replaying ${migration.id} (${done + 1} of ${migrations.length})`);
      if (await replay.run(migration)) continue;
      const rest = migrations.length - done - 1;
      if (rest > 0) replay.findings.push(notComparedFinding(`the ${rest === 1 ? 'migration' : `${rest} migrations`} after ${migration.id}`));
      break;
    }
    const notices = fallback ? [notComparedFinding(`your own server. The replay ran on the embedded database, since ${fallback}`)] : [];
    return [...replay.conclude(), ...notices];
  } catch (error) {
    throw signal?.aborted ? new MigrationError('the replay was interrupted.') : error;
  } finally {
    await release();
  }
}
