import { mkdirSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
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

/** Writes all of some files, or leaves all as they were. Each appears whole, in the order given; one without text goes. */
export function writeTogether(files: ReadonlyMap<string, string | undefined>): void {
  const replaced = new Map<string, Buffer | undefined>();
  try {
    for (const [file, text] of files) {
      const old = statSync(file, { throwIfNoEntry: false })?.isFile() ? readFileSync(file) : undefined;
      put(file, text);
      replaced.set(file, old);
    }
  } catch (error) {
    for (const [file, old] of replaced) put(file, old);
    throw error;
  }
}

function put(file: string, content: string | Buffer | undefined): void {
  if (content === undefined) rmSync(file, { force: true });
  else replaceFile(file, content);
}
