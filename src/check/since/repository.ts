import { spawnSync } from 'node:child_process';
import { existsSync, realpathSync } from 'node:fs';
import { dirname, join, posix, relative, sep } from 'node:path';
import { UsageError } from '../../support/errors';

export interface TreeEntry {
  /** From the top of the repository, with `/`. */
  readonly path: string;
  readonly blob: string;
}

/** Reads the git repository around a folder, and changes nothing in it. */
export class Repository {
  /** Absolute. */
  readonly top: string;
  /** The folder, from the top. */
  readonly folder: string;
  /** What the revision names. */
  readonly commit: string;

  constructor(
    folder: string,
    private readonly revision: string,
  ) {
    // A branch that removes every migration removes their folder too.
    let existing = folder;
    while (!existsSync(existing)) existing = dirname(existing);
    this.top = realpathSync(existing);
    const [top = '', prefix = ''] = this.#text(['rev-parse', '--show-toplevel', '--show-prefix']).split('\n');
    this.top = join(top);
    this.folder = posix.join(prefix, ...relative(existing, folder).split(sep), '.');
    this.commit = this.#text(['rev-parse', '--verify', '--end-of-options', revision]).trim();
  }

  /** The commit at which this branch left the revision. A shallow clone may not reach it. */
  forkPoint(): string | undefined {
    const found = this.#textIfAny(['merge-base', this.commit, 'HEAD']).trim();
    // CI checks out the merge of a pull request, which names its parents even where they were not fetched with it.
    const [header = ''] = this.#textIfAny(['cat-file', 'commit', 'HEAD']).split('\n\n', 1);
    return found || (header.includes(`\nparent ${this.commit}`) ? this.commit : undefined);
  }

  /** The plain files that are directly in the folder. */
  filesAt(commit: string): TreeEntry[] {
    return this.#list([commit, '--', `${this.folder}/`]);
  }

  allFiles(commit: string): TreeEntry[] {
    return this.#list(['-r', commit]);
  }

  /** Every path in the folder that this branch has had, as far back as the clone goes. */
  pathsOnBranch(): string[] {
    const log = ['log', '--root', '--no-renames', '--no-show-signature', '--format=', '--name-only', '-z'];
    return this.#textIfAny([...log, 'HEAD', '--', this.folder]).split('\0');
  }

  contentsOf(entries: readonly TreeEntry[]): Buffer[] {
    const output = this.#run(['cat-file', '--batch'], entries.map(({ blob }) => `${blob}\n`).join(''));
    let end = -1;
    return entries.map(({ path }) => {
      const start = output.indexOf('\n', end + 1) + 1;
      const [, , size] = output.toString('latin1', end + 1, start).split(' ');
      if (size === undefined) throw this.#failure(`this clone lacks the content of ${path}`);
      end = start + Number(size);
      return output.subarray(start, end);
    });
  }

  #list(args: readonly string[]): TreeEntry[] {
    const lines = this.#text(['ls-tree', '-z', ...args]).split('\0');
    return lines.flatMap((line) => {
      const [, blob = '', path] = /^100\d+ blob (\w+)\t(.*)$/s.exec(line) ?? [];
      return path === undefined ? [] : { path, blob };
    });
  }

  #text(args: readonly string[]): string {
    return this.#run(args).toString();
  }

  #textIfAny(args: readonly string[]): string {
    try {
      return this.#text(args);
    } catch {
      return '';
    }
  }

  #run(args: readonly string[], input?: string): Buffer {
    const options = { cwd: this.top, input, maxBuffer: Infinity };
    const { status, stdout, stderr, error } = spawnSync('git', ['--literal-pathspecs', ...args], options);
    if (status === 0) return stdout;
    throw this.#failure(
      error?.message ??
        stderr
          .toString()
          .trim()
          .replace(/^fatal: /, ''),
    );
  }

  #failure(reason: string): UsageError {
    return new UsageError(`git cannot read the revision "${this.revision}": ${reason}`, {
      hint: 'Name a branch, tag or commit of this clone. A shallow checkout in CI has to fetch it first.',
    });
  }
}
