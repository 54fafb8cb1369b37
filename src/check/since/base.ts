import { copyFileSync, existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, posix } from 'node:path';
import type { Config } from '../../config/config';
import type { MigrationFile } from '../../migrations/files/list-files';
import { listPatchFiles } from '../../migrations/files/list-patches';
import type { LoadedMigration } from '../../migrations/files/step';
import { keyBy } from '../../support/collections';
import { OrmError } from '../../support/errors';
import { notComparedFinding, type Finding } from '../finding';
import { editedFinding, removedFinding, undecidedFinding } from './findings';
import { Repository } from './repository';
import { Snapshot } from './snapshot';

export interface Comparison {
  readonly findings: readonly Finding[];
  /** What the base has gained since the branch left it. */
  readonly arrived: readonly LoadedMigration[];
}

/** The revision that a branch is to be merged into. The branch is the working folder, committed or not. */
export class Base {
  readonly #repository: Repository;
  readonly #temporary: string;
  readonly #tip: Snapshot;
  readonly #names: ReadonlySet<string>;
  #elsewhere?: ReadonlySet<string>;

  constructor(
    private readonly config: Config,
    private readonly revision: string,
  ) {
    this.#repository = new Repository(config.migrations, revision);
    this.#temporary = realpathSync(mkdtempSync(join(tmpdir(), 'orm-since-')));
    try {
      this.#tip = new Snapshot(this.#repository, this.#repository.commit, join(this.#temporary, 'tip'));
    } catch (error) {
      this.release();
      throw error;
    }
    this.#names = new Set(this.#tip.files.map(({ id }) => id));
  }

  lacks({ id, file }: MigrationFile): boolean {
    if (this.#names.has(id)) return false;
    if (dirname(file) === this.config.migrations) return true;
    // One of TypeORM's may lie in any folder.
    this.#elsewhere ??= new Set(
      this.#repository.allFiles(this.#repository.commit).map(({ path }) => posix.basename(path)),
    );
    return !this.#elsewhere.has(basename(file));
  }

  /** Finds the merged migrations that the branch has edited or removed. */
  async compare(migrations: readonly LoadedMigration[]): Promise<Comparison> {
    const own = keyBy(migrations, ({ id }) => id);
    const differing = this.#tip.files.filter((file) => !file.isCandidate && !isCopy(file, own.get(file.id)));
    if (differing.length === 0) return { findings: [], arrived: [] };

    const merged = await this.#tip.load(differing, this.config);
    const suspects = differing.filter(({ id }) => !agree(merged.get(id), own.get(id)));
    const inherited = suspects.length > 0 ? await this.#atForkPoint(suspects) : undefined;
    const seen = new Set(inherited ? [] : this.#repository.pathsOnBranch());
    const added = migrations.filter((migration) => this.lacks(migration));
    const [findings, arrived, undecided]: [Finding[], LoadedMigration[], string[]] = [[], [], []];
    for (const { id, file } of suspects) {
      const [theirs, ours] = [merged.get(id), own.get(id)];
      const subject = { id, revision: this.revision, file: join(this.config.migrations, basename(file)) };
      if (!ours && (inherited?.has(id) ?? seen.has(posix.join(this.#repository.folder, basename(file))))) {
        const successor = added.find((each) => agree(theirs, each) || labelOf(each.id) === labelOf(id));
        findings.push(removedFinding(subject, successor));
      } else if (theirs instanceof OrmError) {
        findings.push(notComparedFinding(`${id}, which does not load as ${this.revision} has it: ${theirs.message}`));
      } else if (theirs && !ours) {
        arrived.push(theirs);
        if (!inherited) undecided.push(id);
      } else if (theirs && ours && !agree(inherited?.get(id), ours)) {
        findings.push(editedFinding(subject, theirs, ours, this.config));
      }
    }
    if (undecided.length > 0) findings.push(undecidedFinding(undecided, this.revision));
    return { findings, arrived };
  }

  /** A folder with the migrations and patches that a merge will leave. It is only for reading the patches. */
  mergedFolder(own: readonly MigrationFile[], arrived: readonly MigrationFile[]): string {
    const folder = join(this.#temporary, 'merged');
    const ids = new Set(arrived.map(({ id }) => id));
    const patches = listPatchFiles(this.#tip.folder).filter(({ id }) => ids.has(id));
    mkdirSync(folder);
    for (const { file } of [...own, ...listPatchFiles(this.config.migrations), ...arrived, ...patches])
      copyFileSync(file, join(folder, basename(file)));
    return folder;
  }

  /** A finding about a copy points at the project's own file, if there is one. */
  relocate(finding: Finding): Finding {
    const { location } = finding;
    if (!location?.file.startsWith(this.#temporary)) return finding;
    const file = join(this.config.migrations, basename(location.file));
    return { ...finding, location: existsSync(file) ? { ...location, file } : undefined };
  }

  release(): void {
    rmSync(this.#temporary, { recursive: true, force: true });
  }

  /** Those of these migrations that the branch started with, as they were then. */
  async #atForkPoint(
    files: readonly MigrationFile[],
  ): Promise<Map<string, LoadedMigration | OrmError | undefined> | undefined> {
    const commit = this.#repository.forkPoint();
    if (commit === undefined) return undefined;
    const ids = new Set(files.map(({ id }) => id));
    if (commit === this.#repository.commit) return new Map(files.map(({ id }) => [id, undefined]));
    const fork = new Snapshot(this.#repository, commit, join(this.#temporary, 'fork'));
    return fork.load(
      fork.files.filter(({ id }) => ids.has(id)),
      this.config,
    );
  }
}

/** Whether the bytes alone show that nothing has changed, so that the file need not be compiled again. */
function isCopy({ file }: MigrationFile, own: LoadedMigration | undefined): boolean {
  return own?.sourceHash !== undefined && readFileSync(file).equals(readFileSync(own.file));
}

function agree(other: LoadedMigration | OrmError | undefined, own: LoadedMigration | undefined): boolean {
  return own !== undefined && !(other instanceof OrmError) && other?.checksum === own.checksum;
}

function labelOf(id: string): string {
  return id.replace(/^\d+(?=\D)/, '');
}
