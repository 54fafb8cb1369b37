import { spawnSync } from 'node:child_process';
import { basename, dirname } from 'node:path';

// These only improve a message, so without git, or outside a repository, they know nothing.

const BASES = ['origin/HEAD', 'origin/main', 'origin/master', 'main', 'master'];

/** A remote branch whose history has the file. */
export function pushedTo(file: string): string | undefined {
  return (
    git(file, 'log', '--remotes', '--max-count=1', '--format=%S', '--', basename(file))?.replace(
      /^refs\/remotes\//,
      '',
    ) || undefined
  );
}

/** Of two files of one folder, the one that this branch added and its base lacks. */
export function addedByThisBranch(files: readonly [string, string]): string | undefined {
  // What is not committed yet is this branch's, unless a merge is bringing it in.
  const isMerging = git(files[0], 'rev-parse', '--verify', 'MERGE_HEAD') !== undefined;
  for (const revision of isMerging ? BASES : [...BASES, 'HEAD']) {
    const listed = git(
      files[0],
      'ls-tree',
      '-z',
      '--name-only',
      revision,
      '--',
      ...files.map((file) => basename(file)),
    );
    const [own, other] = files.filter((file) => !listed?.split('\0').includes(basename(file)));
    if (own !== undefined && other === undefined) return own;
  }
  // A rebase puts this branch's commits last.
  const [one, other] = files.map((file) =>
    git(file, 'log', '--max-count=1', '--diff-filter=A', '--format=%H', '--', basename(file)),
  );
  if (!one || !other || one === other) return undefined;
  const precedes = (left: string, right: string): boolean =>
    git(files[0], 'merge-base', '--is-ancestor', left, right) !== undefined;
  if (precedes(one, other)) return files[1];
  return precedes(other, one) ? files[0] : undefined;
}

function git(beside: string, ...args: string[]): string | undefined {
  const { status, stdout } = spawnSync('git', args, { cwd: dirname(beside), encoding: 'utf8' });
  return status === 0 ? stdout.trim() : undefined;
}
