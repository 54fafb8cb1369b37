import { statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { parse } from 'jsonc-parser';
import { readTextFile } from '../../support/text-file';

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
export function findFile(path: string): string | undefined {
  return asFile(path) ?? asFile(mainOf(path)) ?? withExtension(join(path, 'index'));
}

function asFile(path: string | undefined): string | undefined {
  if (path === undefined || path.endsWith(sep)) return undefined;
  const source = path.replace(/\.([cm]?)js(x?)$/, '.$1ts$2');
  const spelt = /\.(?:[cm]?[jt]sx?|json|node)$/.test(path)
    ? [source, `${source}x`, path, source.replace(/\.[cm]?ts$/, '.d$&')]
    : [];
  return spelt.find(isFile) ?? withExtension(path) ?? [path].find(isFile);
}

function withExtension(stem: string): string | undefined {
  const extension = EXTENSIONS.find((each) => isFile(stem + each));
  return extension && stem + extension;
}

/** What the package.json in a folder gives as its entry. */
function mainOf(folder: string): string | undefined {
  const manifest = join(folder, 'package.json');
  const { main } = ((isFile(manifest) && parse(readTextFile(manifest))) || {}) as { main?: unknown };
  return typeof main === 'string' ? join(folder, main) : undefined;
}
