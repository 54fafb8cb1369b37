import { existsSync } from 'node:fs';
import { join, relative, sep } from 'node:path';

const OUTPUT_FOLDERS = ['dist', 'build'];

/** Where a compiler has put a file or folder of the project. It leaves out the folders that all its sources share. */
export function compiledTwin(root: string, path: string): string | undefined {
  const parts = relative(root, path).split(sep);
  const tails = parts.map((_, start) => parts.slice(start));
  return tails.flatMap((tail) => OUTPUT_FOLDERS.map((folder) => join(root, folder, ...tail))).find(existsSync);
}
