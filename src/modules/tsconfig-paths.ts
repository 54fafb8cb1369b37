import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { parse } from 'jsonc-parser';
import { entryOf } from '../support/collections';
import { readTextFile } from '../support/text-file';
import { isFile } from './find-file';

interface Aliases {
  readonly baseUrl?: string;
  readonly paths?: Readonly<Record<string, readonly string[]>>;
  /** The folder of the tsconfig that has the `paths`. */
  readonly pathsFolder?: string;
}

interface Tsconfig {
  readonly extends?: string | readonly string[];
  readonly references?: readonly { readonly path: string }[];
  readonly compilerOptions?: Omit<Aliases, 'pathsFolder'>;
}

export interface AliasTargets {
  readonly paths: readonly string[];
  /** A pattern of its own matched, so the specifier is not a package's name. */
  readonly isAlias: boolean;
}

/** Reads `paths` and `baseUrl` from the tsconfig nearest to each folder. */
export class TsconfigPaths {
  private readonly byFolder = new Map<string, Aliases>();

  /** Where a bare specifier may be, best first. */
  targets(specifier: string, folder: string): AliasTargets {
    const { baseUrl, paths = {}, pathsFolder = folder } = this.nearest(folder);
    const matches = Object.keys(paths).flatMap((pattern) => {
      const [prefix = '', suffix] = pattern.split('*');
      if (suffix === undefined) return pattern === specifier ? [{ pattern, rank: Infinity, star: '' }] : [];
      if (!specifier.startsWith(prefix) || !specifier.endsWith(suffix)) return [];
      return [{ pattern, rank: prefix.length, star: specifier.slice(prefix.length, specifier.length - suffix.length) }];
    });
    const [best] = matches.sort((left, right) => right.rank - left.rank);
    const mapped = best ? [paths[best.pattern] ?? []].flat().map((path) => path.split('*').join(best.star)) : [];
    const found = mapped.map((path) => resolve(baseUrl ?? pathsFolder, path));
    return { paths: baseUrl ? [...found, join(baseUrl, specifier)] : found, isAlias: (best?.rank ?? 0) > 1 };
  }

  private nearest(folder: string): Aliases {
    return entryOf(this.byFolder, folder, () => {
      const file = [join(folder, 'tsconfig.json'), join(folder, 'jsconfig.json')].find(isFile);
      if (file) return readAliases(file, new Set());
      return dirname(folder) === folder ? {} : this.nearest(dirname(folder));
    });
  }
}

function readAliases(file: string, seen: Set<string>): Aliases {
  if (seen.has(file)) return {};
  seen.add(file);
  const folder = dirname(file);
  const config = (parse(readTextFile(file), [], { allowTrailingComma: true }) ?? {}) as Tsconfig;
  const { baseUrl, paths } = config.compilerOptions ?? {};
  const related = [...(config.references ?? []).map(({ path }) => resolve(folder, path)), config.extends ?? []].flat();
  const inherited = related.flatMap((name) => findTsconfig(name, file) ?? []).map((each) => readAliases(each, seen));
  const own = [baseUrl !== undefined && { baseUrl: resolve(folder, baseUrl) }, paths && { paths, pathsFolder: folder }];
  return Object.assign({}, ...inherited, ...own) as Aliases;
}

// A base in a package that is not installed is passed over: shared bases hold strictness settings, not aliases.
function findTsconfig(name: string, from: string): string | undefined {
  const folders = [dirname(from), ...(createRequire(from).resolve.paths(name) ?? [])];
  const paths = folders.map((folder) => resolve(folder, name));
  return paths.flatMap((path) => [path, `${path}.json`, join(path, 'tsconfig.json')]).find(isFile);
}
