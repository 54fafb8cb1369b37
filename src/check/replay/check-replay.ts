import type { Config } from '../../config/config';
import type { MigrationFile } from '../../migrations/files/list-files';
import type { LoadedMigration } from '../../migrations/files/step';
import type { StoredState } from '../../migrations/generation/stored-state';
import type { RunOptions } from '../../migrations/running/run';
import { MigrationError } from '../../support/errors';
import { notComparedFinding, type Finding } from '../finding';
import { Replay } from './replay';
import { openScratch } from './scratch-database';

export interface ReplayOptions extends RunOptions {
  readonly scratchUrl?: string;
  /** The other migrations run first, as in a deploy, and are only applied. */
  readonly isAdded?: (migration: MigrationFile) => boolean;
}

/**
 * Runs each migration up, down and up again in a scratch database, and compares the outcome with what it claims.
 * `migrations` are in the order of their ids.
 */
export async function checkReplay(
  config: Config,
  state: StoredState,
  migrations: readonly LoadedMigration[],
  options: ReplayOptions,
): Promise<Finding[]> {
  const { isAdded = () => true } = options;
  const [merged, added] = [migrations.filter((each) => !isAdded(each)), migrations.filter(isAdded)];
  const findings = await replayInOrder(config, state, [...merged, ...added], { ...options, isAdded });
  const overtakers = merged
    .filter((each, i) => each !== migrations[i])
    .map(({ id }) => id)
    .join(', ');
  if (overtakers === '') return findings;
  if (findings.some(isFailure)) {
    const note = `A deploy will run the branch's migrations after ${overtakers}, which the base already has.`;
    return findings.map((each) => (added.some(({ id }) => id === each.migration) ? withNote(each, note) : each));
  }
  const fresh = await replayInOrder(config, state, migrations, { ...options, isAdded: () => false });
  const note = `A new database goes by the ids. Give the branch's migrations later ones than ${overtakers}.`;
  return [...findings, ...fresh.filter(isFailure).map((each) => withNote(each, note))];
}

function isFailure({ code }: Finding): boolean {
  return code === 'replay-failed';
}

function withNote(finding: Finding, note: string): Finding {
  return isFailure(finding) ? { ...finding, hint: `${finding.hint}\n${note}` } : finding;
}

async function replayInOrder(
  config: Config,
  state: StoredState,
  migrations: readonly LoadedMigration[],
  { scratchUrl, signal, onEvent, isAdded }: ReplayOptions & Required<Pick<ReplayOptions, 'isAdded'>>,
): Promise<Finding[]> {
  const { session, fallback, release } = await openScratch(config, scratchUrl);
  try {
    onEvent?.({ kind: 'connected', database: session.label });
    const replay = new Replay({ session, config, state, signal, onEvent });
    for (const [done, migration] of migrations.entries()) {
      if (await (isAdded(migration) ? replay.run(migration) : replay.apply(migration))) continue;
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
