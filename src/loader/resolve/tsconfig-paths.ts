import { join, resolve } from 'node:path';
import type { Tsconfig } from './tsconfig';

export interface AliasTargets {
  readonly paths: readonly string[];
  /** A pattern of its own matched, so the specifier is not a package's name. */
  readonly isAlias: boolean;
}

/** Where `paths` and `baseUrl` say that a bare specifier may be, best first. */
export function aliasTargets(specifier: string, { baseUrl, paths, pathsFolder = '' }: Tsconfig): AliasTargets {
  const matches = Object.keys(paths ?? {}).flatMap((pattern) => {
    const [prefix = '', suffix] = pattern.split('*');
    if (suffix === undefined) return pattern === specifier ? [{ pattern, rank: Infinity, star: '' }] : [];
    if (!specifier.startsWith(prefix) || !specifier.endsWith(suffix)) return [];
    return [{ pattern, rank: prefix.length, star: specifier.slice(prefix.length, specifier.length - suffix.length) }];
  });
  const [best] = matches.sort((left, right) => right.rank - left.rank);
  const mapped = best ? [paths?.[best.pattern] ?? []].flat().map((path) => path.split('*').join(best.star)) : [];
  const found = mapped.map((path) => resolve(baseUrl ?? pathsFolder, path));
  return { paths: baseUrl ? [...found, join(baseUrl, specifier)] : found, isAlias: (best?.rank ?? 0) > 1 };
}
