import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { ConfigError } from '../support/errors';
import { otherSpellingOf } from './spelling';

const FILE_NAMES = ['json', 'ts', 'mts', 'cts', 'js', 'mjs', 'cjs'].map((extension) => `orm.config.${extension}`);

/** The given file, or else the nearest config at or above `cwd`. */
export function findConfigFile(cwd: string, given?: string): string {
  if (given !== undefined) {
    const path = resolve(cwd, given);
    const file = configAt(path);
    if (file) return file;
    throw new ConfigError(`there is no config at ${path}.`, { hint: 'Correct the path, or run `orm-cli init`.' });
  }
  for (let folder = resolve(cwd); ; folder = dirname(folder)) {
    const file = configAt(folder);
    if (file) return file;
    if (folder === dirname(folder)) break;
  }
  throw new ConfigError(`there is no orm.config.json or orm.config.ts in ${resolve(cwd)} or a folder above it.`, {
    hint: misnamedHint(resolve(cwd)) ?? 'Run `orm-cli init` to start a project, or name the file with --config.',
  });
}

function misnamedHint(folder: string): string | undefined {
  for (const name of FILE_NAMES) {
    // Notepad adds .txt, and Explorer hides it.
    const found = [otherSpellingOf(join(folder, name)), join(folder, `${name}.txt`)].find(
      (file) => file && isFile(file),
    );
    if (found) return `Rename ${basename(found)} to ${name}.`;
  }
  return undefined;
}

/** The file itself, or the config in a folder. */
export function configAt(path: string): string | undefined {
  if (isFile(path)) return path;
  const names = FILE_NAMES.filter((name) => isFile(join(path, name)));
  if (names.length > 1) {
    throw new ConfigError(`${path} has more than one config: ${names.join(' and ')}.`, {
      hint: 'Keep one, or choose with --config.',
    });
  }
  return names[0] && join(path, names[0]);
}

function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}
