import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { globSync } from 'tinyglobby';
import type { Config } from '../config/config';
import { EntityError, type Problem } from '../support/errors';
import { didYouMean } from '../support/suggest';
import type { Report } from './report';

const SOURCE = /(?<!\.d|\.test|\.spec)\.[cm]?[jt]sx?$/;
const IMPORTS_DEFINITION = /^import\s*\{[^}]*\bdefine[^}]*\}\s*from\s*['"]orm-cli['"]/m;
const DECLARES_CLASS = /^(?:@\w|(?:export\s+)?(?:default\s+|abstract\s+)?class\s)/m;
const WILDCARD = /[*?{[(]/;

/** The files that the config's `entities` match, in order. */
export function entityFiles(config: Config, report: Report): string[] {
  const patterns = config.entities.filter((pattern) => !pattern.startsWith('!'));
  const excluded = config.entities.filter((pattern) => pattern.startsWith('!')).map((pattern) => pattern.slice(1));
  // The glob takes a folder that it cannot read for an empty one, whose tables would then be dropped.
  const unreadable: Problem[] = [];
  const readdir = ((folder: string, settings: { withFileTypes: true }) => {
    try {
      return readdirSync(folder, settings);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code !== 'ENOENT' && code !== 'ENOTDIR')
        unreadable.push({
          message: `this folder may hold entities, but cannot be read (${code}).`,
          location: { file: resolve(folder) },
        });
      throw error;
    }
  }) as typeof readdirSync;
  const options = { cwd: config.root, absolute: true, fs: { readdirSync: readdir } };
  const files = patterns.flatMap((pattern) => {
    const ignore = pattern.includes('node_modules') ? excluded : [...excluded, '**/node_modules/**'];
    const found = globSync(pattern.replaceAll('\\', '/'), { ...options, ignore }).filter((file) => SOURCE.test(file));
    if (unreadable.length > 0)
      throw new EntityError(unreadable, { hint: 'Make it readable, or exclude it with a "!" pattern in "entities".' });
    if (found.length === 0) judgeNoMatch(pattern, config, report);
    return found;
  });
  const unique = new Set(files.sort());
  // `tsc` without an outDir leaves a compiled twin beside each source.
  return [...unique].filter((file) => !/js$/.test(file) || !unique.has(file.replace(/js$/, 'ts')));
}

/** Beside a data source, which names the entities, the config's patterns still give the files of only `defineSql` and its kin. */
export function definitionFiles({ entities, root }: Config): string[] {
  const files = globSync([...entities], { cwd: root, absolute: true, ignore: ['**/node_modules/**'] });
  return files.sort().filter((file) => {
    const source = SOURCE.test(file) ? readFileSync(file, 'utf8') : '';
    return IMPORTS_DEFINITION.test(source) && !DECLARES_CLASS.test(source);
  });
}

/**
 * No entities means that everything is to be dropped, so a pattern that matches nothing is believed only where a slip
 * cannot be the cause, or can do no harm: its folder is there and empty, or no migration has created anything yet.
 */
function judgeNoMatch(pattern: string, { root, migrations, entities }: Config, report: Report): void {
  const parts = pattern.split(/[\\/]/);
  const fixed = parts.findIndex((part) => WILDCARD.test(part));
  const folder = resolve(root, fixed < 0 ? pattern : parts.slice(0, fixed).join('/'));
  const message = `no file matches "${pattern}", from "entities" in the config.`;
  const isThere = existsSync(folder);
  if (isThere && globSync('**', { cwd: folder, ignore: ['**/node_modules/**'] }).every((file) => !SOURCE.test(file)))
    return;
  const suggestion = isThere ? '' : didYouMean(basename(folder), namesIn(dirname(folder)));
  const hasState = namesIn(migrations).some((name) => name.endsWith('.ingot.json'));
  const isAlternative = isThere && entities.length > 1;
  if (isAlternative || (!isThere && !suggestion && !hasState)) return report.warn(undefined, message);
  const hint = 'Correct the pattern. If there are to be no entities, leave an empty folder in its place.';
  throw new EntityError([{ message: message + suggestion }], { hint });
}

function namesIn(folder: string): string[] {
  return existsSync(folder) ? readdirSync(folder) : [];
}
