import type { Config } from '../../config/config';
import { keyBy } from '../../support/collections';
import { UsageError, type Problem } from '../../support/errors';
import { listMigrationFiles } from '../files/list-files';
import { orphanedPatches } from '../files/list-patches';
import { compare } from '../history/compare';
import { finishedSteps } from '../history/records';
import { reading } from '../running/open-run';
import type { RunOptions } from '../running/run';
import { reconcile } from '../typeorm/reconcile';

export type MigrationState = 'applied' | 'pending' | 'half-applied' | 'half-reverted' | 'edited' | 'missing';

export interface MigrationStatus {
  readonly id: string;
  readonly state: MigrationState;
  /** Absent where the history knows a migration that has no file. */
  readonly file?: string;
  /** ISO 8601, in UTC. Absent where only TypeORM's history shows it. */
  readonly appliedAt?: string;
  /** Of a migration that stopped halfway. */
  readonly finishedSteps?: number;
  /** The step, from 1, that was started and is not known to have ended. It may be running now. */
  readonly stepInDoubt?: number;
}

export interface StatusResult {
  /** Names the database, without its password. */
  readonly database: string;
  /** Those in the history in the order of applying, then the others, oldest first. */
  readonly migrations: readonly MigrationStatus[];
  /** Such as a patch whose migration is neither applied nor there. Absent where there is none. */
  readonly warnings?: readonly Problem[];
}

/** Takes no lock and writes nothing, so a read-only account will do. */
export async function migrationStatus(config: Config, options: RunOptions = {}): Promise<StatusResult> {
  const listed = listMigrationFiles(config.migrations);
  return reading(config, options, async (run, found) => {
    const {
      files,
      history: { state: history },
    } = await reconcile(run, found, { listed, record: false }).catch((error: unknown) => {
      if (!(error instanceof UsageError)) throw error;
      run.warn({ message: `TypeORM's history was not read: ${error.message}`, location: error.location });
      return { files: listed, history: found };
    });
    const edited = new Set((await compare(config, files, history)).edited.map(({ id }) => id));
    const records = keyBy(history.applied, ({ id }) => id);
    const halfway = keyBy(history.unfinished, ({ id }) => id);
    const filesById = keyBy(files, ({ id }) => id);

    const statusOf = (id: string): MigrationStatus => {
      const known = { file: filesById.get(id)?.file, appliedAt: records.get(id)?.appliedAt || undefined };
      const unfinished = halfway.get(id);
      if (unfinished) {
        const state = unfinished.direction === 'up' ? 'half-applied' : 'half-reverted';
        return { id, state, ...known, finishedSteps: finishedSteps(unfinished), stepInDoubt: unfinished.inDoubt?.step };
      }
      if (!records.has(id)) return { id, state: 'pending', ...known };
      if (!filesById.has(id)) return { id, state: 'missing', ...known };
      return { id, state: edited.has(id) ? 'edited' : 'applied', ...known };
    };
    const ids = new Set([...records.keys(), ...halfway.keys(), ...filesById.keys()]);
    const warnings = [...run.warnings, ...orphanedPatches(config.migrations, [...files, ...history.applied])];
    return {
      database: run.session.label,
      migrations: [...ids].map(statusOf),
      ...(warnings.length > 0 && { warnings }),
    };
  });
}
