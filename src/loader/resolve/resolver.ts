import { realpathSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { entryOf } from '../../support/collections';
import { findFile, isFile, isTypeScript } from './find-file';
import { Tsconfigs, type Tsconfig } from './tsconfig';
import { aliasTargets } from './tsconfig-paths';

export type Unresolved = 'missingFile' | 'missingPackage' | 'missingEntry' | 'notCode';

export type Resolution =
  /** A file of the project, which the loader compiles. */
  | { readonly kind: 'source'; readonly file: string }
  /** An installed package or a built-in module, which Node loads. */
  | { readonly kind: 'package'; readonly id: string }
  | { readonly kind: Unresolved };

/** A package whose entry `require` cannot tell: it exports only to `import`, or by a condition of the tsconfig's. */
interface Conditional {
  readonly kind: 'conditional';
}

const RELATIVE = /^\.\.?(?:\/|$)/;
const INSTALLED = /[\\/]node_modules[\\/]/;

/** Finds what a specifier means, as TypeScript does. */
export class Resolver {
  private readonly tsconfigs = new Tsconfigs();
  private readonly known = new Map<string, Resolution | Conditional>();

  constructor(private readonly root: string) {}

  tsconfigOf(file: string): Tsconfig {
    return this.tsconfigs.nearest(dirname(file));
  }

  /** Installed or not. */
  isPackage(specifier: string, importer: string): boolean {
    return !RELATIVE.test(specifier) && this.resolve(specifier, importer).kind !== 'source';
  }

  resolve(specifier: string, importer: string): Resolution | Conditional {
    const folder = dirname(importer);
    return entryOf(this.known, `${folder}\0${specifier}`, () => {
      if (isBuiltin(specifier)) return { kind: 'package', id: specifier };
      const path = specifier.startsWith('file:') ? fileURLToPath(specifier) : specifier;
      if (!RELATIVE.test(path) && !isAbsolute(path)) return this.resolveBare(specifier, importer);
      const target = resolve(folder, path);
      return source([/(?:^|\/)\.*$/.test(path) ? join(target, '/') : target]) ?? { kind: 'missingFile' };
    });
  }

  async resolveConditional(specifier: string, importer: string): Promise<Resolution> {
    const { ResolverFactory } = await import('rolldown/experimental');
    const extensionAlias = { '.js': ['.ts', '.js'], '.mjs': ['.mts', '.mjs'], '.cjs': ['.cts', '.cjs'] };
    for (const condition of ['import', 'require']) {
      const conditionNames = [...this.conditionsOf(importer), 'node', condition];
      const resolver = new ResolverFactory({ conditionNames, extensionAlias, extensions: ['.ts', '.js', '.json'] });
      const { path } = resolver.sync(dirname(importer), specifier);
      if (path !== undefined) return fileAt(path, specifier);
    }
    return { kind: specifier.startsWith('#') ? 'missingFile' : 'missingEntry' };
  }

  private resolveBare(specifier: string, importer: string): Resolution | Conditional {
    const aliased = aliasTargets(specifier, this.tsconfigOf(importer));
    const found =
      source(aliased.paths) ??
      installed(specifier, importer, this.conditionsOf(importer).length > 0) ??
      // A file from outside the project's folder is compiled with the project's tsconfig.
      source(aliasTargets(specifier, this.tsconfigs.nearest(this.root)).paths) ??
      // `src/users/user.entity` is how a project with a baseUrl imports, also when its tsconfig is not at hand.
      source(specifier.includes('/') ? [join(this.root, specifier)] : []);
    return (
      found ?? { kind: aliased.isAlias || /^(?:[#~]|@\/|src\/)/.test(specifier) ? 'missingFile' : 'missingPackage' }
    );
  }

  private conditionsOf(importer: string): readonly string[] {
    return this.tsconfigOf(importer).customConditions ?? this.tsconfigs.nearest(this.root).customConditions ?? [];
  }
}

function source(paths: readonly string[]): Resolution | undefined {
  for (const path of paths) {
    const found = findFile(path);
    if (found !== undefined) return fileAt(realpathSync.native(found));
  }
  return undefined;
}

function installed(specifier: string, importer: string, hasConditions: boolean): Resolution | Conditional | undefined {
  const require = createRequire(importer);
  const name = specifier.split('/', specifier.startsWith('@') ? 2 : 1);
  const manifest = (): string | undefined =>
    require.resolve
      .paths(specifier)
      ?.map((folder) => join(folder, ...name, 'package.json'))
      .find(isFile);
  try {
    const file = require.resolve(specifier);
    return hasConditions && !INSTALLED.test(file) ? { kind: 'conditional' } : fileAt(file, specifier);
  } catch {
    return specifier.startsWith('#') || manifest() ? { kind: 'conditional' } : undefined;
  }
}

/** JavaScript that is installed, or that a package's name leads to, is left to Node. A workspace's TypeScript is not. */
function fileAt(file: string, specifier?: string): Resolution {
  if (isTypeScript(file)) return { kind: 'source', file };
  const isOwn = (specifier === undefined || specifier.startsWith('#')) && !INSTALLED.test(file);
  if (!isOwn || file.endsWith('.node')) return { kind: 'package', id: file };
  return /\.(?:[cm]?jsx?|json)$/.test(file) ? { kind: 'source', file } : { kind: 'notCode' };
}
