import { designFor } from './design/design';
import { designClasses, nameClasses } from './design/new-classes';
import { designDefinitions } from './design/new-definitions';
import { Names } from './naming/names';
import type { Edits, Situation } from './situation';
import { newFiles } from './source/new-files';

/** What to write so that the entities come to say what the database has. Only an update loads ts-morph. */
export async function planEdits(situation: Situation): Promise<Edits> {
  const { dialect, destination, database, survey, differences } = situation;
  const design = designFor(database, dialect, new Names(destination));
  if (survey.fileOf.size > 0) return (await import('./update/update-entities')).updateEntities(situation, design);
  const added = differences.flatMap(({ found }) => found ?? []);
  nameClasses(added, design);
  const definitions = designDefinitions(added, design);
  const { classes } = designClasses(added, design);
  return { files: newFiles(classes, definitions, destination.extension), notes: [] };
}
