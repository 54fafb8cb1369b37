import { realpathSync } from 'node:fs';
import type { Config } from '../../config/config';
import { Application } from '../../entities/adapters/typeorm/application';
import { filesMatching } from '../../entities/adapters/typeorm/data-source';
import { keyBy } from '../../support/collections';
import { UsageError } from '../../support/errors';
import { compareIds, listMigrationFiles, mayBeTypeOrm, type MigrationFile } from '../files/list-files';
import { asCandidate } from './candidates';
import { identify, type IdentifiedFile } from './classes';

export interface Survey {
  readonly application: Application;
  /** The folder's, and those elsewhere that the data source names. */
  readonly files: readonly MigrationFile[];
  /** The ids of those that the data source does not name, and which count only where a history does. */
  readonly unnamed: ReadonlySet<string>;
}

/** Holds the folder's files against the data source's `migrations`. */
export async function survey(config: Config, listed: readonly MigrationFile[]): Promise<Survey> {
  const application = new Application(config);
  const { settings } = await application.dataSource();
  const entries = Object.values(settings.migrations ?? []);
  const patterns = entries.filter((each) => typeof each === 'string');
  const imported = patterns.length < entries.length ? application.files : [];
  const named = [...filesMatching(patterns, config.root), ...imported].flatMap((file) => asCandidate(file) ?? []);
  const ids = new Set(named.map(({ id }) => id));
  const paths = new Set(listed.map(({ file }) => realpathSync(file)));
  const elsewhere = named.filter(({ file }) => !paths.has(realpathSync(file)));
  const files = [...keyBy([...elsewhere, ...listed], ({ id }) => id).values()];
  const unnamed = named.length === 0 ? [] : listed.filter(({ id, isCandidate }) => isCandidate && !ids.has(id));
  return { application, files, unnamed: new Set(unnamed.map(({ id }) => id)) };
}

/** The files with TypeORM's among them identified, and in its order. */
export async function inOrder(application: Application, files: readonly MigrationFile[]): Promise<MigrationFile[]> {
  const older = await identify(application.config, files.filter(mayBeTypeOrm), application);
  assertDistinct(older);
  const byId = keyBy(older, ({ id }) => id);
  return files
    .map((file): MigrationFile => byId.get(file.id) ?? file)
    .sort((left, right) => compareIds(placeOf(left), placeOf(right)));
}

function placeOf({ id, typeorm }: MigrationFile): string {
  const [first] = typeorm?.classes ?? [];
  return first ? `${String(first.timestamp).padStart(13, '0')}-${id}` : id;
}

function assertDistinct(files: readonly IdentifiedFile[]): void {
  const owners = new Map<string, string>();
  for (const { id, file, typeorm } of files) {
    for (const { name } of typeorm.classes) {
      const other = owners.get(name) ?? id;
      owners.set(name, id);
      if (other === id) continue;
      throw new UsageError(`${other} and ${id} are both ${name}, so TypeORM's history cannot tell them apart.`, {
        location: { file },
        hint: 'Delete one of them, or give it another name.',
      });
    }
  }
}

/** Tells whether a row of a history names a migration of this project, without running the files that have not run. */
export function namesOurs(config: Config, files: readonly MigrationFile[]): (name: string) => boolean {
  const names = new Set(files.flatMap(({ typeorm }) => typeorm?.classes.map(({ name }) => name) ?? []));
  let times: Set<string> | undefined;
  return (name) =>
    names.has(name) ||
    (times ??= new Set(listMigrationFiles(config.migrations).map(({ id }) => id.slice(0, 13)))).has(name.slice(-13));
}
