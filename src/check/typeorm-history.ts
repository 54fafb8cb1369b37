import type { Config } from '../config/config';
import type { Session } from '../dialects/shared/connection/session';
import { mayBeTypeOrm, type MigrationFile } from '../migrations/files/list-files';
import { createRun } from '../migrations/running/run';
import type { Finding } from './finding';

/** TypeORM's migrations that its own history lacks. One that only changes rows leaves no other sign of that. */
export async function unrunByTypeorm(
  session: Session,
  config: Config,
  all: readonly MigrationFile[],
): Promise<Finding[]> {
  const older = all.filter(mayBeTypeOrm);
  if (older.length === 0) return [];
  const { withTheirHistory } = await import('../migrations/typeorm/corrections');
  const { files, history } = await withTheirHistory(await createRun(session, config), older);
  const theirs = files.filter(({ typeorm }) => typeorm.classes.length > 0);
  const unrun = theirs.filter(({ typeorm }) => !history?.hasRun(typeorm.classes));
  // A history that has none of them says nothing: `synchronize` or a dump built the database.
  if (unrun.length === theirs.length) return [];
  return unrun.map(({ id, file }) => ({
    code: 'migration-pending',
    severity: 'error',
    message: `${id} is not in TypeORM's history, so it has not run here.`,
    hint: `Run \`orm-cli migrate up\` first. If its work is done, run \`orm-cli migrate resolve ${id} --applied\`.`,
    migration: id,
    location: { file },
  }));
}
