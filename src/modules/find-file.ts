import { statSync } from 'node:fs';
import { join } from 'node:path';

const EXTENSIONS = ['.ts', '.tsx', '.js', '.mts', '.cts', '.mjs', '.cjs', '.jsx', '.json', '.d.ts'];

export function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}

export function isTypeScript(file: string): boolean {
  return /\.[cm]?tsx?$/.test(file);
}

/** The file that an import of this path means: `./a`, `./a.js` and `./a/` may be `a.ts` or `a/index.ts`. */
export function findFile(path: string, exists: (path: string) => boolean): string | undefined {
  const source = path.replace(/\.([cm]?)js(x?)$/, '.$1ts$2');
  const spelt = /\.(?:[cm]?[jt]sx?|json|node)$/.test(path) ? [source, path, source.replace(/\.ts$/, '.d.ts')] : [];
  const found = spelt.find(exists);
  if (found) return found;
  for (const stem of [path, join(path, 'index')]) {
    const extension = EXTENSIONS.find((each) => exists(stem + each));
    if (extension) return stem + extension;
  }
  return exists(path) ? path : undefined;
}
