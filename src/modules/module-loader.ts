import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { entryOf } from '../support/collections';
import { OrmError, messageOf, type SourceLocation } from '../support/errors';
import { readTextFile } from '../support/text-file';
import { Compiler } from './compiler';
import { ModuleError } from './module-error';
import type { ImportRequest } from './module-syntax';
import { namespaceOf, type Namespace } from './namespace';
import { ownModule, type Substitute } from './own-modules';
import { inertNamespace, isInertPackage, missingNamespace } from './placeholders';
import { Resolver, type Resolution } from './resolver';
import { SourceModule, innermostFrame, type Loaded } from './source-module';
import { runAsync, runSync, waitFor, type Steps } from './steps';

export interface LoaderOptions {
  /** The project's folder. */
  readonly root: string;
  /** Asked first about every specifier that is not a path. */
  readonly substitute?: Substitute;
  /** Gives the module that stands in for a package that is not installed. */
  readonly fallback?: Substitute;
  /** Edits a file's source before it is compiled, keeping its lines. */
  readonly rewrite?: (source: string) => string;
}

/** Compiles and runs a project's files, each once. Packages are left to Node. */
export class ModuleLoader {
  private readonly modules = new Map<string, SourceModule>();
  private readonly realPaths = new Map<string, string>();
  private readonly started = new Set<SourceModule>();
  private readonly resolver: Resolver;
  private running: string | undefined;

  private constructor(
    private readonly options: LoaderOptions,
    readonly compiler: Compiler,
  ) {
    this.resolver = new Resolver(options.root);
  }

  static async create(options: LoaderOptions): Promise<ModuleLoader> {
    return new ModuleLoader(options, await Compiler.create());
  }

  /** The real path of the file whose top level is running now. */
  get runningFile(): string | undefined {
    return this.running;
  }

  /** A module's identity: two paths to one file must not run it twice. */
  realPath(file: string): string {
    return entryOf(this.realPaths, file, () => realpathSync.native(file));
  }

  async import(file: string): Promise<Namespace> {
    try {
      return (await runAsync(this.load(this.moduleAt(this.realPath(file))))).namespace;
    } catch (error) {
      throw this.explain(error, file);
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
    return this.options.rewrite?.(source) ?? source;
  }

  private moduleAt(file: string): SourceModule {
    return entryOf(this.modules, file, () => new SourceModule(file, this.sourceOf(file), this.compiler));
  }

  /** Runs a module after its imports. A stack of its own, since imports may chain through thousands of files. */
  private *load(entry: SourceModule): Steps<SourceModule> {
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
          module.link(request, found);
          if (found instanceof SourceModule) enter(found);
        } else {
          yield* waitFor(this.run(module));
          stack.pop()?.module.settle();
        }
      }
    } catch (error) {
      const failure = this.explain(error, stack.at(-1)?.module.file);
      for (const { module } of stack) module.settle(failure);
      throw failure;
    }
    return entry;
  }

  private *findAndLoad(specifier: string, importer: string): Steps<Loaded> {
    const found = yield* this.find({ specifier }, importer);
    return found instanceof SourceModule ? yield* this.load(found) : found;
  }

  private run(module: SourceModule): unknown {
    const [outer, { file }] = [this.running, module];
    this.running = file;
    try {
      return module.run({
        require: (specifier) => {
          const { namespace, exports } = runSync(this.findAndLoad(specifier, file), specifier);
          return exports ?? namespace;
        },
        // As in Node, the importer's own top level finishes first.
        import: async (specifier) => {
          await Promise.resolve();
          return this.importFrom(file, specifier);
        },
      });
    } finally {
      this.running = outer;
    }
  }

  private *find(request: Partial<ImportRequest> & { specifier: string }, importer: string): Steps<Loaded> {
    const { specifier, imports = [], reexports = [] } = request;
    const substitute = specifier.startsWith('.') ? undefined : this.substituteFor(specifier, importer);
    if (substitute) return { namespace: yield* waitFor(substitute), isConstant: true };
    let found: Resolution = this.resolver.resolve(specifier, importer);
    if (found.kind === 'importOnly') found = yield* waitFor(this.resolver.resolveImportOnly(specifier, importer));
    if (found.kind === 'source') return this.moduleAt(found.file);
    if (found.kind === 'package') return yield* this.loadPackage(found.id, specifier, importer);

    const isPackage = found.kind === 'missingPackage';
    const refuse = (): never => {
      const location = importSite(specifier, importer);
      const advice = isPackage ? 'the package is not installed.' : 'there is no such file.';
      const hint = isPackage ? "Install the project's dependencies." : "Check the path, and the tsconfig's `paths`.";
      throw new ModuleError(`cannot import "${specifier}": ${advice}`, { location, hint });
    };
    if (!isPackage) return refuse();
    const fallback = this.options.fallback?.(specifier, importer);
    if (fallback) return { namespace: yield* waitFor(fallback) };
    if (isInertPackage(specifier)) return { namespace: inertNamespace(specifier) };
    // What only a method uses, such as a password hasher, need not be there.
    return imports.length + reexports.length > 0 ? { namespace: missingNamespace(specifier, refuse) } : refuse();
  }

  private substituteFor(specifier: string, importer: string): ReturnType<Substitute> {
    return this.options.substitute?.(specifier, importer) ?? ownModule(specifier, importer);
  }

  private *loadPackage(id: string, specifier: string, importer: string): Steps<Loaded> {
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

function importSite(specifier: string, file: string): SourceLocation {
  const mentions = (line: string): boolean => line.includes(`'${specifier}'`) || line.includes(`"${specifier}"`);
  return { file, line: readTextFile(file).split('\n').findIndex(mentions) + 1 || undefined };
}
