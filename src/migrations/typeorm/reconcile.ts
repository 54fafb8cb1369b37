import type { Config } from '../../config/config';
import { hasOlderName, listMigrationFiles, mayBeTypeOrm, type MigrationFile } from '../files/list-files';
import type { LoadedMigration } from '../files/step';
import type { History } from '../history/history';
import type { HistoryState } from '../history/records';
import type { Run } from '../running/run';
import { buildsSchema, firstGenerated } from './candidates';

/** The migrations and the history, once TypeORM's are taken into account. */
export interface Reconciled {
  readonly files: readonly MigrationFile[];
  readonly history: History;
  /** What TypeORM has run, and our history did not show. */
  readonly taken: readonly LoadedMigration[];
}

/** The project's migrations, as a new database gets them. */
export async function findMigrations(
  config: Config,
  listed: readonly MigrationFile[] = listMigrationFiles(config.migrations),
): Promise<readonly MigrationFile[]> {
  if (isSettled(config, listed, { applied: [], unfinished: [] })) return listed;
  const { survey, inOrder } = await import('./find-files');
  const { application, files, unnamed } = await survey(config, listed);
  return inOrder(
    application,
    files.filter(({ id }) => !unnamed.has(id)),
  );
}

/** Counts what TypeORM has run as applied. To `record` that, the run must hold the lock. */
export async function reconcile(
  run: Run,
  history: History,
  {
    record,
    listed = listMigrationFiles(run.config.migrations),
  }: { record: boolean; listed?: readonly MigrationFile[] },
): Promise<Reconciled> {
  if (isSettled(run.config, listed, history.state)) return { files: listed, history, taken: [] };
  return (await import('./take-over')).takeOver(run, history, listed, record);
}

/** Whether neither TypeORM's history nor its data source can have anything to add, as on nearly every deploy. */
function isSettled(config: Config, listed: readonly MigrationFile[], { applied }: HistoryState): boolean {
  const recorded = new Set(applied.map(({ id }) => id));
  if (listed.some((file) => !recorded.has(file.id) && mayBeTypeOrm(file))) return false;
  if (!config.typeorm) return true;
  // The data source may name files outside the folder.
  const ids = new Set(listed.map(({ id }) => id));
  if (applied.some(({ id }) => /^\d{13}(?!\d)/.test(id) && !ids.has(id))) return false;
  const first = firstGenerated(config.migrations, listed);
  if (first ? recorded.has(first.id) : applied.length > 0) return true;
  return buildsSchema(first) && !listed.some(({ file }) => hasOlderName(file));
}
