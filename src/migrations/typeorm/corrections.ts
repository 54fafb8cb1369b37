import type { MigrationFile } from '../files/list-files';
import type { Direction } from '../files/step';
import type { Run } from '../running/run';
import { identify } from './classes';
import { namesOurs } from './find-files';
import { TheirHistory } from './their-history';

/** The statements after which TypeORM's history, if there is one, shows a file as run, or for `down` does not. */
export async function corrections(run: Run, file: MigrationFile, direction: Direction): Promise<string[]> {
  const [found] = await identify(run.config, [file]);
  const history = found && (await TheirHistory.find(run, found.typeorm.application, namesOurs(run.config, [found])));
  if (!history) return [];
  const { classes } = found.typeorm;
  if (direction === 'down') return classes.map((each) => history.deletion(each));
  return classes.filter(({ name }) => !history.names.has(name)).map((each) => history.insertion(each));
}
