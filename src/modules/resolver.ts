import { realpathSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { entryOf } from '../support/collections';
import { findFile, isFile, isTypeScript } from './find-file';
import { TsconfigPaths } from './tsconfig-paths';

export type Resolution =
  /** A file of the project, which the loader compiles. */
  | { readonly kind: 'source'; readonly file: string }
  /** An installed package or a built-in module, which Node loads. */
  | { readonly kind: 'package'; readonly id: string }
  /** A package that `require` cannot see, since it only exports to `import`. */
  | { readonly kind: 'importOnly' }
  | { readonly kind: 'missingPackage' }
  | { readonly kind: 'missingFile' };

/** Finds what a specifier means, as TypeScript does. */
export class Resolver {
  private readonly tsconfigs = new TsconfigPaths();
  private readonly known = new Map<string, Resolution>();

  constructor(private readonly root: string) {}

  resolve(specifier: string, importer: string): Resolution {
    const folder = dirname(importer);
    return entryOf(this.known, `${folder}\0${specifier}`, () => {
      if (isBuiltin(specifier)) return { kind: 'package', id: specifier };
      const path = specifier.startsWith('file:') ? fileURLToPath(specifier) : specifier;
      if (/^\.\.?(?:\/|$)/.test(path) || isAbsolute(path)) {
        const target = resolve(folder, path);
        return source([/(?:^|\/)\.*$/.test(path) ? join(target, 'index') : target]) ?? { kind: 'missingFile' };
      }
      const { paths, isAlias } = this.tsconfigs.targets(specifier, folder);
      const found = source(paths) ?? installed(specifier, importer);
      // `src/users/user.entity` is how a project with a baseUrl imports, also when its tsconfig is not at hand.
      const fromRoot = found ?? (specifier.includes('/') ? source([join(this.root, specifier)]) : undefined);
      return fromRoot ?? { kind: isAlias || /^(?:[#~]|@\/|src\/)/.test(specifier) ? 'missingFile' : 'missingPackage' };
    });
  }

  /** Resolves a package as `import` would. */
  async resolveImportOnly(specifier: string, importer: string): Promise<Resolution> {
    const { ResolverFactory } = await import('rolldown/experimental');
    const extensionAlias = { '.js': ['.ts', '.js'] };
    const resolver = new ResolverFactory({ conditionNames: ['node', 'import'], extensionAlias });
    const { path } = resolver.sync(dirname(importer), specifier);
    if (path !== undefined) return packageAt(path, specifier);
    // A package that has only types is as good as absent.
    return { kind: specifier.startsWith('#') ? 'missingFile' : 'missingPackage' };
  }
}

function source(paths: readonly string[]): Resolution | undefined {
  for (const path of paths) {
    const found = findFile(path, isFile);
    if (found === undefined) continue;
    const file = realpathSync.native(found);
    const isInstalled = /[\\/]node_modules[\\/]/.test(file) && !isTypeScript(file);
    return isInstalled ? { kind: 'package', id: file } : { kind: 'source', file };
  }
  return undefined;
}

function installed(specifier: string, importer: string): Resolution | undefined {
  const require = createRequire(importer);
  try {
    return packageAt(require.resolve(specifier), specifier);
  } catch {
    const name = specifier.split('/', specifier.startsWith('@') ? 2 : 1);
    const isThere = require.resolve.paths(specifier)?.some((folder) => isFile(join(folder, ...name, 'package.json')));
    return isThere || specifier.startsWith('#') ? { kind: 'importOnly' } : undefined;
  }
}

// A workspace's package may point at its TypeScript, and `#name` at a file of the project.
function packageAt(file: string, specifier: string): Resolution {
  const isOwn = specifier.startsWith('#') && !file.includes('node_modules');
  return isTypeScript(file) || isOwn ? { kind: 'source', file } : { kind: 'package', id: file };
}
