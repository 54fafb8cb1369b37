import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { parse } from 'jsonc-parser';
import { entryOf } from '../../support/collections';
import { readTextFile } from '../../support/text-file';
import { isFile } from './find-file';

/** The options that decide what a file means. In a tsconfig, `null` takes back what a base has set. */
interface CompilerOptions {
  readonly baseUrl?: string | null;
  readonly paths?: Readonly<Record<string, readonly string[]>> | null;
  readonly customConditions?: readonly string[] | null;
  readonly experimentalDecorators?: boolean | null;
  readonly useDefineForClassFields?: boolean | null;
  readonly strict?: boolean | null;
  readonly strictNullChecks?: boolean | null;
  readonly target?: string | null;
  readonly module?: string | null;
}

/** A tsconfig's options, with those that it inherits. Its `baseUrl` is absolute. */
export interface Tsconfig extends CompilerOptions {
  /** The folder of the tsconfig that has the `paths`. */
  readonly pathsFolder?: string;
  /** There is no tsconfig, or a base of it is not installed, so an option that is absent may yet be meant. */
  readonly isPartial?: true;
}

interface TsconfigFile {
  readonly extends?: string | readonly string[];
  readonly references?: readonly { readonly path: string }[];
  readonly compilerOptions?: CompilerOptions;
}

const UNKNOWN: Tsconfig = { isPartial: true };

export class Tsconfigs {
  private readonly byFolder = new Map<string, Tsconfig>();

  nearest(folder: string): Tsconfig {
    return entryOf(this.byFolder, folder, () => {
      const file = [join(folder, 'tsconfig.json'), join(folder, 'jsconfig.json')].find(isFile);
      if (file) return readTsconfig(file, folder, []);
      return dirname(folder) === folder ? UNKNOWN : this.nearest(dirname(folder));
    });
  }
}

/** `configDir` is the folder of the tsconfig that all began with, which a base may name. */
function readTsconfig(file: string, configDir: string, trail: readonly string[]): Tsconfig {
  if (trail.includes(file)) return {};
  const folder = dirname(file);
  const text = readTextFile(file).replaceAll('${configDir}', () => JSON.stringify(configDir).slice(1, -1));
  const {
    compilerOptions,
    references,
    extends: bases,
  } = (parse(text, [], { allowTrailingComma: true }) ?? {}) as TsconfigFile;
  const { baseUrl, paths } = compilerOptions ?? {};
  // A tsconfig may leave its own folder to others, such as tsconfig.app.json. Those elsewhere are other projects.
  const parts = (references ?? [])
    .map(({ path }) => resolve(folder, path))
    .filter((path) => dirname(path) === folder && isFile(path));
  const inherited = [...parts.reverse(), ...[bases ?? []].flat()].map((name) => {
    const base = findBase(name, file);
    return base === undefined ? UNKNOWN : readTsconfig(base, configDir, [...trail, file]);
  });
  const located = [baseUrl && { baseUrl: resolve(folder, baseUrl) }, paths && { pathsFolder: folder }];
  return Object.assign({}, ...inherited, compilerOptions, ...located) as Tsconfig;
}

function findBase(name: string, from: string): string | undefined {
  const require = createRequire(from);
  const paths = [dirname(from), ...(require.resolve.paths(name) ?? [])].map((folder) => resolve(folder, name));
  const found = paths.flatMap((path) => [path, `${path}.json`, join(path, 'tsconfig.json')]).find(isFile);
  try {
    // Only a package's `exports` may know where it is.
    const file = found ?? require.resolve(name);
    return found !== undefined || file.endsWith('.json') ? file : undefined;
  } catch {
    return undefined;
  }
}
