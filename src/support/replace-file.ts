import { randomUUID } from 'node:crypto';
import {
  appendFileSync,
  chmodSync,
  lstatSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';

/** The folder takes no new file, or the file is a mount of its own. */
const NOT_REPLACEABLE = new Set(['EACCES', 'EPERM', 'EROFS', 'EBUSY']);

/** Writes a file whole, or leaves it as it was. A link stays a link, and the file keeps its permissions. */
export function replaceFile(path: string, content: string | Buffer): void {
  const old = statSync(path, { throwIfNoEntry: false });
  // A device, a pipe, or a link to nothing yet has no content to lose.
  if (old ? !old.isFile() : lstatSync(path, { throwIfNoEntry: false })) return writeFileSync(path, content);

  const file = old ? realpathSync(path) : path;
  const draft = join(dirname(file), `.${randomUUID()}.draft`);
  try {
    writeFileSync(draft, content, { flush: true, mode: old?.mode });
    if (old) chmodSync(draft, old.mode);
    renameSync(draft, file);
  } catch (error) {
    rmSync(draft, { force: true });
    if (!old || !NOT_REPLACEABLE.has((error as NodeJS.ErrnoException).code ?? '')) throw error;
    overwrite(file, Buffer.from(content), old.size);
  }
}

// The file grows first, since that is what a full disk refuses.
function overwrite(file: string, bytes: Buffer, size: number): void {
  try {
    appendFileSync(file, bytes.subarray(size), { flush: true });
  } catch (error) {
    if (statSync(file).size > size) truncateSync(file, size);
    throw error;
  }
  writeFileSync(file, bytes, { flag: 'r+' });
  truncateSync(file, bytes.length);
}
