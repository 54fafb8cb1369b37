import type { Config } from '../config/config';
import { isTypeScript } from '../loader/resolve/find-file';
import { ModuleLoader } from '../loader/run/module-loader';
import type { Namespace } from '../loader/run/namespace';
import { EntityError, type OrmError } from '../support/errors';
import type { Vocabularies } from './adapters/vocabularies';
import { annotationsOf, listen, type EntityClass } from './annotations';
import { isDefinition, type Definition } from './decorators/definitions';

/** What running the entity files gave. */
export interface RanEntities {
  readonly loader: ModuleLoader;
  /** Each export of each file. A list's items count as exports. */
  readonly exported: readonly unknown[];
  /** The decorated classes that the files export or declare. */
  readonly classes: readonly EntityClass[];
  readonly definitions: readonly Definition[];
  /** The file that declares a class or a definition, or else the first that exports it. A vocabulary may add to it. */
  readonly fileOf: Map<object, string>;
  /** The text of each file that has been run. */
  readonly sources: ReadonlyMap<string, string>;
}

export async function runEntities(
  files: readonly string[],
  config: Config,
  vocabularies: Vocabularies,
): Promise<RanEntities> {
  const hooks = vocabularies.loaderHooks;
  const sources = new Map<string, string>();
  const rewrite = (source: string, file: string): string => {
    sources.set(file, source);
    return hooks.rewrite?.(source, file) ?? source;
  };
  const loader = await ModuleLoader.create({ root: config.root, describesOnly: true, ...hooks, rewrite });
  const fileOf = new Map<object, string>();
  const exported = new Set<unknown>();
  const failures = new Set<OrmError>();
  const stopListening = listen((declared) => {
    if (loader.runningFile !== undefined) fileOf.set(declared, loader.runningFile);
  });
  for (const file of files) if (!isTypeScript(file)) await vocabularies.prepareFor(file);
  loader.prepare(files);
  const namespaces = new Map<string, Namespace>(files.map((file) => [file, {}]));
  for (const file of barrelsFirst(files)) {
    try {
      namespaces.set(file, await loader.import(file));
    } catch (error) {
      failures.add(error as OrmError);
    }
  }
  stopListening();
  if (failures.size > 0) throw loadFailure([...failures]);

  const own = new Set(files.map((file) => loader.realPath(file)));
  const declared = [...fileOf].filter(([, file]) => own.has(file)).map(([value]) => value);
  for (const [file, namespace] of namespaces) {
    for (const value of [...Object.values(namespace), namespace.default].flat()) {
      if (Object(value) !== value) continue;
      exported.add(value);
      if (!fileOf.has(value as object)) fileOf.set(value as object, file);
    }
  }
  const values = [...new Set([...declared, ...exported])];
  const classes = values.filter(
    (value): value is EntityClass => typeof value === 'function' && annotationsOf(value).length > 0,
  );
  return { loader, exported: [...exported], classes, definitions: values.filter(isDefinition), fileOf, sources };
}

/** Where files import each other, the order matters, and an application enters by its outermost `index`. */
function barrelsFirst(files: readonly string[]): Set<string> {
  const barrels = files.filter((file) => /[\\/]index\.\w+$/.test(file));
  return new Set([...barrels.sort((left, right) => left.length - right.length), ...files]);
}

function loadFailure(failures: readonly OrmError[]): EntityError {
  const problems = failures.map(({ message, location }) => ({ message, location }));
  return new EntityError(problems, { hint: failures.find((failure) => failure.hint)?.hint });
}
