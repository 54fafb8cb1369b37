import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { entryOf } from '../../support/collections';
import { OrmError, messageOf, type Problem } from '../../support/errors';
import { readTextFile } from '../../support/text-file';
import { Compiler } from '../compile/compiler';
import type { ImportRequest } from '../compile/module-syntax';
import { ModuleError } from '../module-error';
import { RealPaths } from '../resolve/real-paths';
import { Resolver } from '../resolve/resolver';
import { runAsync, runSync, waitFor, type Coroutine } from './coroutine';
import {
  cycleWarning,
  importSite,
  missingExportError,
  undefinedUseError,
  unresolvedError,
  type UndefinedUse,
} from './import-faults';
import { namespaceOf, type Namespace } from './namespace';
import { ownModule, type Substitute } from './own-modules';
import { inertNamespace, isInertPackage, missingNamespace } from './placeholders';
import { SourceModule, type Loaded } from './source-module';
import { innermostFrame } from './wrapper';

export interface LoaderOptions {
  /** The project's folder. */
  readonly root: string;
  /** Asked first about every specifier that is not a path. */
  readonly substitute?: Substitute;
  /** Gives the module that stands in for a package that is not installed. */
  readonly fallback?: Substitute;
  /** The files are run only for the schema that they describe, so a placeholder may do nothing even in a later call. */
  readonly describesOnly?: true;
  /** Edits a file's source before it is compiled, keeping its lines. */
  readonly rewrite?: (source: string, file: string) => string;
}

/** Compiles and runs a project's files, each once. Packages are left to Node. */
export class ModuleLoader {
  /** Of what loaded, but may not mean what its author thinks. */
  readonly warnings: Problem[] = [];
  private readonly undefinedUses: UndefinedUse[] = [];
  private readonly modules = new Map<string, SourceModule>();
  private readonly realPaths = new RealPaths();
  private readonly started = new Set<SourceModule>();
  private running: string | undefined;

  private constructor(
    private readonly options: LoaderOptions,
    private readonly resolver: Resolver,
    readonly compiler: Compiler,
  ) {}

  static async create(options: LoaderOptions): Promise<ModuleLoader> {
    const resolver = new Resolver(options.root);
    return new ModuleLoader(options, resolver, await Compiler.create(resolver));
  }

  /** The real path of the file whose top level is running now. */
  get runningFile(): string | undefined {
    return this.running;
  }

  /** A module's identity: two paths to one file must not run it twice. */
  realPath(file: string): string {
    return this.realPaths.of(file);
  }

  /**
   * Compiles files that are about to be imported. Reading them all and then compiling them all takes half as long as
   * taking turns. A file that fails is left for `import` to report.
   */
  prepare(files: readonly string[]): void {
    const sources = files.map((given) => attempt(() => this.sourceOf(given)));
    files.forEach((given, i) => {
      const source = sources[i];
      if (source !== undefined) attempt(() => this.moduleAt(this.realPath(given), source));
    });
  }

  async import(file: string): Promise<Namespace> {
    try {
      const { namespace } = await runAsync(this.load(this.moduleAt(this.realPath(file))));
      const [missing] = this.undefinedUses.flatMap((use) => missingExportError(use) ?? []);
      if (missing) throw missing;
      this.warnings.push(...this.undefinedUses.flatMap((use) => cycleWarning(use) ?? []));
      return namespace;
    } catch (error) {
      throw this.explain(error, file);
    } finally {
      this.undefinedUses.length = 0;
    }
  }

  /** What that file would get by importing the specifier: the project's own copy of a package, for one. */
  async importFrom(importer: string, specifier: string): Promise<Namespace> {
    const loaded = await runAsync(this.findAndLoad(specifier, importer));
    // An `import()` may name a file that is itself still waiting for one of its imports.
    if (loaded instanceof SourceModule) await loaded.settled();
    return loaded.namespace;
  }

  /** Turns whatever the project's code threw, now or in a later call, into an error with its file and line. */
  explain(thrown: unknown, file?: string): OrmError {
    if (thrown instanceof OrmError && thrown.location) return thrown;
    const frame = innermostFrame(thrown);
    const line = frame && this.compiler.sourceLine(frame.file, this.sourceOf(frame.file), frame.line, frame.column);
    const location = frame ? { file: frame.file, line } : file === undefined ? undefined : { file };
    if (thrown instanceof OrmError) return new ModuleError(thrown.message, { location, hint: thrown.hint });
    return new ModuleError(`this file threw as it ran: ${messageOf(thrown)}`, { location, cause: thrown });
  }

  private sourceOf(file: string): string {
    const source = readTextFile(file);
    return this.options.rewrite?.(source, file) ?? source;
  }

  private moduleAt(file: string, source?: string): SourceModule {
    return entryOf(this.modules, file, () => new SourceModule(file, source ?? this.sourceOf(file), this.compiler));
  }

  /** Runs a module after its imports. A stack of its own, since imports may chain through thousands of files. */
  private *load(entry: SourceModule): Coroutine<SourceModule> {
    const stack: { module: SourceModule; next: number }[] = [];
    const enter = (module: SourceModule): void => {
      if (module.failure) throw module.failure;
      if (!this.started.has(module)) stack.push({ module, next: 0 });
      this.started.add(module);
    };
    try {
      enter(entry);
      for (let top = stack.at(-1); top; top = stack.at(-1)) {
        const { module } = top;
        const request = module.requests[top.next++];
        if (request) {
          const found = yield* this.find(request, module.file);
          const use = { importer: module.file, specifier: request.specifier, from: found };
          module.link(request, found, (name) => void this.undefinedUses.push({ ...use, name }));
          if (found instanceof SourceModule) enter(found);
        } else {
          yield* this.run(module);
          stack.pop()?.module.settle();
        }
      }
    } catch (error) {
      const failure = this.blameImport(error) ?? this.explain(error, stack.at(-1)?.module.file);
      for (const { module } of stack) module.settle(failure);
      throw failure;
    }
    return entry;
  }

  /** "x is not a function" and its kin, thrown by a file that has just used an import without a value. */
  private blameImport(thrown: unknown): ModuleError | undefined {
    const use = this.undefinedUses.at(-1);
    if (!use || innermostFrame(thrown)?.file !== use.importer) return undefined;
    if (!/\bundefined\b|is not (?:a function|a constructor|iterable)/.test(messageOf(thrown))) return undefined;
    const isLoading = use.from instanceof SourceModule && use.from.isLoading;
    return undefinedUseError(use, isLoading || use.name in use.from.namespace);
  }

  private *findAndLoad(specifier: string, importer: string): Coroutine<Loaded> {
    const found = yield* this.find({ specifier }, importer);
    return found instanceof SourceModule ? yield* this.load(found) : found;
  }

  private *run(module: SourceModule): Coroutine<unknown> {
    const [outer, { file }] = [this.running, module];
    this.running = file;
    try {
      return yield* waitFor(
        module.run({
          require: (specifier) => {
            const { namespace, exports } = runSync(this.findAndLoad(specifier, file), specifier);
            return exports ?? namespace;
          },
          // As in Node, the importer's own top level finishes first.
          import: async (specifier) => {
            await Promise.resolve();
            return this.importFrom(file, specifier);
          },
          resolve: (specifier) => {
            const found = this.resolver.resolve(specifier, file);
            return found.kind === 'source' ? found.file : createRequire(file).resolve(specifier);
          },
        }),
      );
    } finally {
      this.running = outer;
    }
  }

  private *find(request: Partial<ImportRequest> & { specifier: string }, importer: string): Coroutine<Loaded> {
    const { specifier, imports = [], reexports = [] } = request;
    const substitute = specifier.startsWith('.') ? undefined : this.substituteFor(specifier, importer);
    if (substitute) return { namespace: yield* waitFor(substitute), isConstant: true };
    const first = this.resolver.resolve(specifier, importer);
    const found =
      first.kind === 'conditional' ? yield* waitFor(this.resolver.resolveConditional(specifier, importer)) : first;
    if (found.kind === 'source') return this.moduleAt(found.file);
    if (found.kind === 'package') return yield* this.loadPackage(found.id, specifier, importer);

    const { kind } = found;
    const refuse = (): never => {
      throw unresolvedError(kind, specifier, importer);
    };
    // A style sheet, say, that is imported for a bundler's sake.
    if (kind === 'notCode' && request.imports?.length === 0 && reexports.length === 0) return { namespace: {} };
    if (kind === 'missingFile' || kind === 'notCode') return refuse();
    const fallback = this.options.fallback?.(specifier, importer);
    if (fallback) return { namespace: yield* waitFor(fallback) };
    // What only a method uses, such as a password hasher, need not be there.
    const missing = missingNamespace(specifier, refuse);
    if (!isInertPackage(specifier)) return imports.length + reexports.length > 0 ? { namespace: missing } : refuse();
    // A migration may import an entity, but its steps must not call a placeholder and seem to have worked.
    const inert = inertNamespace(specifier);
    const current = (): Namespace => (this.options.describesOnly || this.running !== undefined ? inert : missing);
    return { namespace: new Proxy({}, { get: (_, name) => Reflect.get(current(), name) }) };
  }

  private substituteFor(specifier: string, importer: string): ReturnType<Substitute> {
    return this.options.substitute?.(specifier, importer) ?? ownModule(specifier, importer);
  }

  private *loadPackage(id: string, specifier: string, importer: string): Coroutine<Loaded> {
    try {
      try {
        const exports: unknown = createRequire(importer)(id);
        return { namespace: namespaceOf(exports), exports };
      } catch (error) {
        if (!/^ERR_REQUIRE_(?:ESM|ASYNC_MODULE)$/.test(String((error as NodeJS.ErrnoException).code))) throw error;
        return { namespace: yield* waitFor(import(pathToFileURL(id).href) as Promise<Namespace>) };
      }
    } catch (cause) {
      const [reason] = messageOf(cause).split('\n');
      const location = importSite(specifier, importer);
      throw new ModuleError(`cannot import "${specifier}": ${reason}`, { location, cause });
    }
  }
}

function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
