import { spawnSync } from 'node:child_process';
import { basename } from 'node:path';
import { UsageError } from '../support/errors';

/** Tells whether a file of the folder is absent from a git revision. One that is not committed yet is. */
export function addedSince(revision: string, folder: string): (file: string) => boolean {
  const { status, stdout, stderr, error } = spawnSync(
    'git',
    ['ls-tree', '-z', '--name-only', '--end-of-options', revision],
    { cwd: folder, encoding: 'utf8', maxBuffer: Infinity },
  );
  if (status !== 0) {
    throw new UsageError(
      `git cannot read the revision "${revision}": ${error?.message ?? stderr.trim().replace(/^fatal: /, '')}`,
      {
        hint: 'Name a branch, tag or commit of this clone. A shallow checkout in CI has to fetch it first.',
      },
    );
  }
  const known = new Set(stdout.split('\0'));
  return (file) => !known.has(basename(file));
}
