import { existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { messageOf, UsageError } from '../support/errors';
import { replaceFile } from '../support/replace-file';

export interface PulledFile {
  /** Absolute. */
  readonly path: string;
  readonly action: 'created' | 'updated' | 'removed';
}

/** Changes files, each in one piece, and can put all of them back as they were. */
export class FileChanges {
  /** Undefined where there was no file. */
  private readonly originals = new Map<string, Buffer | undefined>();
  private readonly newFolders: string[] = [];

  /** Keeps the encoding and the line ends of a file that exists. */
  write(path: string, text: string): void {
    this.change(path, (original) => replaceFile(path, original ? encodeLike(original, text) : text));
  }

  remove(path: string): void {
    this.change(path, () => rmSync(path));
  }

  undo(): void {
    for (const [path, original] of this.originals) {
      if (!original) rmSync(path, { force: true });
      else if (!contentOf(path)?.equals(original)) replaceFile(path, original);
    }
    for (const folder of this.newFolders) rmSync(folder, { recursive: true, force: true });
  }

  list(): PulledFile[] {
    return [...this.originals].flatMap(([path, original]): PulledFile[] => {
      if (!original) return [{ path, action: 'created' }];
      const content = contentOf(path);
      return content?.equals(original) ? [] : [{ path, action: content ? 'updated' : 'removed' }];
    });
  }

  private change(path: string, work: (original: Buffer | undefined) => void): void {
    try {
      const made = mkdirSync(dirname(path), { recursive: true });
      if (made !== undefined) this.newFolders.push(made);
      if (!this.originals.has(path)) this.originals.set(path, contentOf(path));
      work(this.originals.get(path));
    } catch (cause) {
      const hint = 'No file was changed. Make sure that the folder is writable and the disk has room.';
      throw new UsageError(`${path} could not be written: ${messageOf(cause)}`, { hint, cause });
    }
  }
}

function contentOf(path: string): Buffer | undefined {
  return existsSync(path) ? readFileSync(path) : undefined;
}

function encodeLike(original: Buffer, text: string): Buffer {
  const [first, second] = original;
  const isWide = first === 0xff || first === 0xfe || first === 0 || second === 0;
  const mark = first === 0xff || first === 0xfe || first === 0xef ? '\ufeff' : '';
  const lines = original.includes('\r') ? text.replaceAll('\n', '\r\n') : text;
  const bytes = Buffer.from(mark + lines, isWide ? 'utf16le' : 'utf8');
  return first === 0xfe || first === 0 ? bytes.swap16() : bytes;
}
