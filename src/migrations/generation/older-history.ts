import type { Config } from '../../config/config';
import type { Problem } from '../../support/errors';
import { hasOlderName, listMigrationFiles } from '../files/list-files';
import { loadMigrations } from '../files/load-migrations';

/** For a first generated migration, which builds everything: another tool's migrations may have done that already. */
export async function olderHistoryWarnings(config: Config): Promise<Problem[]> {
  const files = listMigrationFiles(config.migrations);
  // One that does not load is no reason not to generate, and `check` reports it.
  const older =
    files.find(({ id, file }) => hasOlderName(file) || /^\d{13}_/.test(id)) ??
    (await loadMigrations(config, files).catch(() => [])).find(({ up }) => up[0]?.kind === 'opaque');
  if (!older) return [];
  const message =
    'this migration is in the older class form, so what it builds is unknown, and the new one creates the whole schema. ' +
    'If the older ones build it already, delete the new files and run `orm-cli db:baseline` on a database that has had them.';
  return [{ message, location: { file: older.file } }];
}
