import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { messageOf, UsageError } from '../../support/errors';

/** Writes all the files or none. Each appears whole, and in the order given. */
export function writeTogether(files: ReadonlyMap<string, string>): void {
  const draftOf = (file: string): string => join(dirname(file), `.${basename(file)}.draft`);
  const written: string[] = [];
  try {
    for (const [file, text] of files) {
      mkdirSync(dirname(file), { recursive: true });
      written.push(draftOf(file));
      writeFileSync(draftOf(file), text);
    }
    for (const file of files.keys()) {
      renameSync(draftOf(file), file);
      written.push(file);
    }
  } catch (cause) {
    for (const file of written) rmSync(file, { force: true });
    throw new UsageError(`the migration could not be written: ${messageOf(cause)}`, {
      hint: 'Nothing was written. Make sure that the migrations folder is writable and the disk has room.',
      cause,
    });
  }
}
