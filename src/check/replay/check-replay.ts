import type { Config } from '../../config/config';
import type { LoadedMigration } from '../../migrations/files/step';
import type { StoredState } from '../../migrations/generation/stored-state';
import type { RunOptions } from '../../migrations/running/run';
import { MigrationError } from '../../support/errors';
import { notComparedFinding, type Finding } from '../finding';
import { Replay } from './replay';
import { openScratch } from './scratch-database';

export interface ReplayOptions extends RunOptions {
  readonly scratchUrl?: string;
  /** The other files are only applied. */
  readonly isAdded?: (file: string) => boolean;
}

/** Runs each migration up, down and up again in a scratch database, and compares the outcome with what it claims. */
export async function checkReplay(
  config: Config,
  state: StoredState,
  migrations: readonly LoadedMigration[],
  options: ReplayOptions,
): Promise<Finding[]> {
  const { scratchUrl, signal, onEvent, isAdded = () => true } = options;
  const { session, fallback, release } = await openScratch(config, scratchUrl);
  try {
    onEvent?.({ kind: 'connected', database: session.label });
    const replay = new Replay({ session, config, state, signal, onEvent });
    for (const [done, migration] of migrations.entries()) {
      if (await (isAdded(migration.file) ? replay.run(migration) : replay.apply(migration))) continue;
      const rest = migrations.length - done - 1;
      if (rest > 0)
        replay.findings.push(
          notComparedFinding(`the ${rest === 1 ? 'migration' : `${rest} migrations`} after ${migration.id}`),
        );
      break;
    }
    const notices = fallback
      ? [notComparedFinding(`your own server. The replay ran on the embedded database, since ${fallback}`)]
      : [];
    return [...replay.conclude(), ...notices];
  } catch (error) {
    throw signal?.aborted ? new MigrationError('the replay was interrupted.') : error;
  } finally {
    await release();
  }
}
