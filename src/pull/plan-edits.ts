import { designAdditions, type Additions } from './additions';
import { designFor } from './design/design';
import type { Destination } from './destination';
import { Names } from './naming/names';
import type { Edits, Situation } from './situation';
import { Imports } from './source/imports';
import { classFile, definitionsFile } from './source/new-file';

/** What to write so that the entities come to say what the database has. */
export async function planEdits(situation: Situation): Promise<Edits> {
  const { dialect, destination, database, survey, differences } = situation;
  const design = designFor(database, dialect, new Names(destination));
  if (survey.fileOf.size === 0) {
    const added = differences.flatMap(({ found }) => found ?? []);
    return {
      files: newFiles(
        designAdditions(added, () => undefined, design),
        destination,
      ),
      notes: [],
    };
  }
  const { updateEntities } = await import('./update/update-entities');
  const { files, notes, additions } = updateEntities(situation, design);
  return { files: new Map([...newFiles(additions, destination), ...files]), notes };
}

function newFiles({ classes, definitions }: Additions, { extension }: Destination): Map<string, string> {
  const files = new Map<string, string>();
  for (const [file, source] of classes) files.set(file, classFile(source, new Imports(file, extension)));
  for (const [file, sources] of definitions) files.set(file, definitionsFile(sources, new Imports(file, extension)));
  return files;
}
