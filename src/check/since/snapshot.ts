import { existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, posix, relative } from 'node:path';
import type { Config } from '../../config/config';
import { listMigrationFiles, type MigrationFile } from '../../migrations/files/list-files';
import { loadMigrations } from '../../migrations/files/load-migrations';
import { selfContainedHash } from '../../migrations/files/source-hash';
import type { LoadedMigration } from '../../migrations/files/step';
import { OrmError } from '../../support/errors';
import type { Repository, TreeEntry } from './repository';

/** What a migration may import or read. The rest of a large repository is not worth copying. */
const SOURCE = /\.(?:[cm]?[jt]sx?|json|sql|[ct]sv|ya?ml|txt)$/i;

/** The migrations as a commit has them, in a temporary folder. */
export class Snapshot {
  readonly folder: string;
  readonly files: readonly MigrationFile[];

  constructor(
    private readonly repository: Repository,
    private readonly commit: string,
    private readonly top: string,
  ) {
    this.folder = join(top, repository.folder);
    this.#write(repository.filesAt(commit));
    this.files = listMigrationFiles(this.folder);
  }

  /** By id. One that does not load is its error. */
  async load(files: readonly MigrationFile[], given: Config): Promise<Map<string, LoadedMigration | OrmError>> {
    if (files.some(({ file }) => selfContainedHash(file) === undefined)) this.#addSurroundings();
    const config = { ...given, root: join(this.folder, relative(given.migrations, given.root)) };
    const load = async (some: readonly MigrationFile[]): Promise<[string, LoadedMigration | OrmError][]> => {
      try {
        return (await loadMigrations(config, some)).map((migration) => [migration.id, migration]);
      } catch (error) {
        if (!(error instanceof OrmError)) throw error;
        if (some.length === 1) return some.map(({ id }) => [id, error]);
        return (await Promise.all(some.map((file) => load([file])))).flat();
      }
    };
    return new Map(await load(files));
  }

  /** The steps may come from a helper, so that must be the commit's too. Packages are those that are installed. */
  #addSurroundings(): void {
    const { folder, top } = this.repository;
    const isWanted = ({ path }: TreeEntry): boolean =>
      posix.dirname(path) !== folder &&
      !path.split('/').includes('node_modules') &&
      (SOURCE.test(path) || path.startsWith(`${folder}/`));
    const entries = this.repository.allFiles(this.commit).filter(isWanted);
    this.#write(entries);
    const packages = entries.filter(({ path }) => posix.basename(path) === 'package.json');
    for (const home of new Set(['.', ...packages.map(({ path }) => posix.dirname(path))])) {
      const installed = join(top, home, 'node_modules');
      if (existsSync(installed)) symlinkSync(installed, join(this.top, home, 'node_modules'), 'junction');
    }
  }

  #write(all: readonly TreeEntry[]): void {
    const entries = all.filter(({ path }) => !path.split(/[\\/]/).includes('..'));
    const contents = this.repository.contentsOf(entries);
    entries.forEach(({ path }, i) => {
      const [file, content = ''] = [join(this.top, path), contents[i]];
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, content);
    });
  }
}
