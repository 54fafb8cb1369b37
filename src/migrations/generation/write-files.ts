import { mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { messageOf, OrmError, UsageError } from '../../support/errors';
import { lockFolder } from '../../support/folder-lock';
import { replaceFile } from '../../support/replace-file';

/** Another command holds the folder only while it writes two files. */
const LOCK_WAIT_MS = 10_000;

/** Differs once a file has been added to the folder, or removed. */
export function listingOf(folder: string): string {
  return (statSync(folder, { throwIfNoEntry: false })?.isDirectory() ? readdirSync(folder) : [])
    .filter((name) => !name.startsWith('.'))
    .join('/');
}

/** Keeps other commands from writing to the migrations folder meanwhile. */
export async function writingTo<Result>(folder: string, work: () => Result): Promise<Result> {
  try {
    mkdirSync(folder, { recursive: true });
    const busy = (pid: string, hint: string): Error =>
      new UsageError(`process ${pid} is writing to the migrations folder.`, { hint });
    const unlock = await lockFolder(folder, LOCK_WAIT_MS, busy);
    try {
      return work();
    } finally {
      unlock();
    }
  } catch (cause) {
    if (cause instanceof OrmError) throw cause;
    throw new UsageError(`the migration could not be written: ${messageOf(cause)}`, {
      hint: 'Nothing was written. Make sure that the migrations folder is writable and the disk has room.',
      cause,
    });
  }
}

/** Writes all of some new files or none. Each appears whole, and in the order given. */
export function writeTogether(files: ReadonlyMap<string, string>): void {
  const written: string[] = [];
  try {
    for (const [file, text] of files) {
      replaceFile(file, text);
      written.push(file);
    }
  } catch (error) {
    for (const file of written) rmSync(file, { force: true });
    throw error;
  }
}
