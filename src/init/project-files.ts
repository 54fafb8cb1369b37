import { isUtf8 } from 'node:buffer';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { replaceFile } from '../support/replace-file';
import { readTextFile } from '../support/text-file';

export interface FileChange {
  /** Absolute. */
  readonly path: string;
  readonly action: 'created' | 'extended' | 'kept';
}

/** Adds to a folder without ever replacing what is there, and remembers what it did. */
export class ProjectFiles {
  readonly changes: FileChange[] = [];

  constructor(readonly root: string) {}

  /** Empty where there is no such file. */
  read(name: string): string {
    const path = join(this.root, name);
    return existsSync(path) ? readTextFile(path) : '';
  }

  createFolder(name: string): void {
    const path = join(this.root, name);
    this.changes.push({ path, action: mkdirSync(path, { recursive: true }) ? 'created' : 'kept' });
  }

  create(name: string, text: string): void {
    const path = join(this.root, name);
    const exists = existsSync(path);
    mkdirSync(dirname(path), { recursive: true });
    if (!exists) replaceFile(path, text);
    this.changes.push({ path, action: exists ? 'kept' : 'created' });
  }

  /** Adds lines in the file's own line ends. A file that is not UTF-8 is left alone, and the result is then false. */
  addLines(name: string, lines: readonly string[]): boolean {
    const path = join(this.root, name);
    const bytes = existsSync(path) ? readFileSync(path) : undefined;
    if (bytes && (!isUtf8(bytes) || bytes.includes(0))) return false;
    if (lines.length === 0) return true;

    const lineEnd = bytes?.includes('\r\n') ? '\r\n' : '\n';
    const gap = bytes?.length && !bytes.toString().endsWith('\n') ? lineEnd : '';
    replaceFile(path, (bytes?.toString() ?? '') + gap + lines.join(lineEnd) + lineEnd);
    this.changes.push({ path, action: bytes ? 'extended' : 'created' });
    return true;
  }
}
