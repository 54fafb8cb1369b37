import type { DialectName } from '../dialects/dialect';
import type { Difference } from '../ingot/difference';
import type { Ingot } from '../ingot/ingot';
import type { Problem } from '../support/errors';
import { designAdditions, type Additions } from './additions';
import { designFor } from './design/design';
import type { Destination } from './destination';
import { Names } from './naming/names';
import { Imports } from './source/imports';
import { classFile, definitionsFile } from './source/new-file';
import type { Survey } from './survey';

/** One look at the database and at the entities. */
export interface Situation {
  readonly dialect: DialectName;
  readonly destination: Destination;
  readonly database: Ingot;
  readonly survey: Survey;
  readonly differences: readonly Difference[];
}

export interface Edits {
  /** The new text of each file. */
  readonly files: ReadonlyMap<string, string>;
  /** What was taken out of the entities. */
  readonly notes: readonly Problem[];
}

/** What to write so that the entities come to say what the database has. */
export async function planEdits(situation: Situation): Promise<Edits> {
  const { dialect, destination, database, differences } = situation;
  const design = designFor(database, dialect, new Names(destination));
  const added = differences.flatMap(({ expected, found }) => (expected ? [] : (found ?? [])));
  return {
    files: newFiles(
      designAdditions(added, () => undefined, design),
      destination,
    ),
    notes: [],
  };
}

function newFiles({ classes, definitions }: Additions, { extension }: Destination): Map<string, string> {
  const files = new Map<string, string>();
  for (const [file, source] of classes) files.set(file, classFile(source, new Imports(file, extension)));
  for (const [file, sources] of definitions) files.set(file, definitionsFile(sources, new Imports(file, extension)));
  return files;
}
