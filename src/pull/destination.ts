import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { isAbsolute, join, relative, resolve, sep } from 'node:path';
import type { Config } from '../config/config';
import { UsageError } from '../support/errors';

/** Where new entities go, and what their files look like in this project. */
export interface Destination {
  readonly folder: string;
  /** How a file's name ends: `.ts`, or `.entity.ts` where the config wants that. */
  readonly suffix: string;
  /** How a relative import ends. */
  readonly extension: string;
  /** Whether the config's `entities` match the new files. */
  readonly isConfigured: boolean;
}

/** A pattern that matches any TypeScript file of a folder, whatever it is called. */
const WHOLE_FOLDER =
  /^(?<base>[^*?{[(!]*?)(?<deep>(?:^|\/)\*\*)?(?:^|\/)\*(?<tag>[\w.-]*?)\.?(?:ts|\{[^}]*\bts\b[^}]*\})$/;

/** A folder that holds all of an application, so that its entities need one of their own. */
const SOURCE_ROOT = /^(?:src|app|lib|)$/;

export function destinationOf(config: Config, out: string | undefined): Destination {
  const homes = config.entities.flatMap((pattern) => {
    const { base, deep, tag } = WHOLE_FOLDER.exec(spelledOut(pattern))?.groups ?? {};
    return base === undefined ? [] : { base: resolve(config.root, base), deep, suffix: `${tag}.ts` };
  });
  const homeOf = (folder: string): (typeof homes)[number] | undefined =>
    homes.find(({ base, deep }) => base === folder || (deep !== undefined && isInside(folder, base)));
  const usual = join(config.root, 'entities');
  const [first] = homes;
  const configured =
    first &&
    (first.deep && SOURCE_ROOT.test(relative(config.root, first.base)) ? join(first.base, 'entities') : first.base);
  const folder = out === undefined ? ((homeOf(usual) ? usual : configured) ?? usual) : resolve(out);
  if (existsSync(folder) && !statSync(folder).isDirectory()) {
    throw new UsageError(`${folder} is a file, and entities need a folder.`, { hint: 'Name a folder with --out.' });
  }
  const home = homeOf(folder);
  return {
    // The loader knows files by their real paths, and imports are relative to those.
    folder: existsSync(folder) ? realpathSync(folder) : folder,
    suffix: home?.suffix ?? '.ts',
    extension: isEsmProject(config.root) ? '.js' : '',
    isConfigured: home !== undefined,
  };
}

/** `entities` and `entities/**` both mean every file below that folder. */
function spelledOut(pattern: string): string {
  const path = pattern.replaceAll('\\', '/').replace(/\/$/, '');
  if (path.endsWith('/*')) return `${path}.ts`;
  return /\.\w+$|[*?}]$(?<!\*\*)/.test(path) ? path : `${path.replace(/\/\*\*$/, '')}/**/*.ts`;
}

function isInside(folder: string, base: string): boolean {
  const path = relative(base, folder);
  return path.split(sep)[0] !== '..' && !isAbsolute(path);
}

function isEsmProject(root: string): boolean {
  const manifest = join(root, 'package.json');
  return existsSync(manifest) && /"type"\s*:\s*"module"/.test(readFileSync(manifest, 'utf8'));
}
