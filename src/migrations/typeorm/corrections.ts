import { Application } from '../../entities/adapters/typeorm/application';
import type { MigrationFile } from '../files/list-files';
import type { Direction } from '../files/step';
import type { Run } from '../running/run';
import { identify, type IdentifiedFile } from './classes';
import { namesOurs } from './find-files';
import { TheirHistory } from './their-history';

/** Files as TypeORM knows them, and its history if the database has one. */
export async function withTheirHistory(
  run: Run,
  given: readonly MigrationFile[],
): Promise<{ readonly files: readonly IdentifiedFile[]; readonly history?: TheirHistory }> {
  const application = given[0]?.typeorm?.application ?? new Application(run.config);
  const files = await identify(run.config, given, application);
  return { files, history: await TheirHistory.find(run, application, namesOurs(run.config, files)) };
}

/** The statements after which TypeORM's history shows a file as run, or for `down` does not. */
export async function corrections(run: Run, file: MigrationFile, direction: Direction): Promise<string[]> {
  const { files, history } = await withTheirHistory(run, [file]);
  if (!history) return [];
  const classes = files.flatMap(({ typeorm }) => typeorm.classes);
  if (direction === 'down') return classes.map((each) => history.deletion(each));
  return classes.filter(({ name }) => !history.names.has(name)).map((each) => history.insertion(each));
}
