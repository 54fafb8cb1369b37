import { dirname, isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import { messageOf, type OrmError } from '../../support/errors';
import type { Compiler } from '../compile/compiler';
import type { ImportRequest, ModuleSyntax } from '../compile/module-syntax';
import { ModuleError } from '../module-error';
import { defineBinding, isPeeking, namespaceOf, type Namespace } from './namespace';
import { runTopLevel, type Imports } from './wrapper';

/** How a module's code reaches other modules while it runs. */
export interface ModuleHost {
  require(specifier: string): unknown;
  import(specifier: string): Promise<Namespace>;
  resolve(specifier: string): string;
}

/** What a specifier gives. */
export interface Loaded {
  readonly namespace: Namespace;
  /** What `require` gets, where that differs. */
  readonly exports?: unknown;
  /** Its exports never change, so an import can be a copy. */
  readonly isConstant?: true;
}

const NO_CODE: ModuleSyntax = { body: '', isEsm: false, requests: [], exports: [] };

/** One file of the project, as an ES or a CommonJS module. */
export class SourceModule {
  failure: OrmError | undefined;
  /** Absent once it has run or failed. */
  private waiters: (() => void)[] | undefined = [];
  readonly requests: readonly ImportRequest[];
  private readonly isEsm: boolean;
  private syntax: ModuleSyntax;
  private readonly imports: Imports = { live: Object.create(null) as Namespace, constant: {} };
  private readonly bindings: Namespace = Object.defineProperty({}, '__esModule', { value: true });
  private readonly commonJs: { exports: unknown } = { exports: {} };
  private readers: (() => unknown)[] = [];
  /** The modules that `export *` from this one, and so gain each name that it gains. */
  private readonly heirs = new Set<SourceModule>();

  constructor(
    readonly file: string,
    source: string,
    compiler: Compiler,
  ) {
    if (file.endsWith('.json')) this.commonJs.exports = parseJson(source, file);
    this.syntax = /(?<!\.d)\.[cm]?[jt]sx?$/.test(file) ? compiler.compile(file, source) : NO_CODE;
    const { isEsm, assignsExports, exports, requests } = this.syntax;
    this.requests = requests;
    this.isEsm = isEsm && !assignsExports;
    exports.forEach(([name], i) => this.export(name, () => this.readers[i]?.()));
  }

  get isLoading(): boolean {
    return this.waiters !== undefined;
  }

  get namespace(): Namespace {
    return this.isEsm ? this.bindings : namespaceOf(this.commonJs.exports);
  }

  get exports(): unknown {
    return this.isEsm ? this.bindings : this.commonJs.exports;
  }

  /**
   * Binds the names of one import or re-export. They read through `from`, which may still be loading. `onUndefined`
   * hears once of each that the code uses while it has no value.
   */
  link({ imports, reexports, exportsAll }: ImportRequest, from: Loaded, onUndefined: (name: string) => void): void {
    const reader = (name: string) => () => (name === '*' ? from.namespace : from.namespace[name]);
    for (const [local, name] of imports) {
      const read = reader(name);
      // `export default Name` may only pass on a type.
      const isPassedOn = (): boolean => this.syntax.defaultName === local;
      let isTold = false;
      const get = (): unknown => {
        const value = read();
        if (value !== undefined || isTold || isPeeking() || isPassedOn()) return value;
        isTold = true;
        return onUndefined(name);
      };
      const constant = from.isConstant && read();
      if (constant) this.imports.constant[local] = constant;
      else Object.defineProperty(this.imports.live, local, { get });
    }
    for (const [exported, name] of reexports) this.export(exported, reader(name));
    if (!exportsAll) return;
    if (from instanceof SourceModule) from.heirs.add(this);
    for (const name of Object.keys(from.namespace)) this.inherit(name, reader(name));
  }

  /** Runs the top level, once. Returns a promise if it awaits. */
  run(host: ModuleHost): unknown {
    const { file, commonJs } = this;
    const resolve = (specifier: string): string => host.resolve(specifier);
    const url = urlOf(file);
    return runTopLevel(this.syntax, this.imports, {
      expose: (readers) => void (this.readers = readers),
      module: commonJs,
      require: Object.assign((specifier: string) => host.require(specifier), { resolve }),
      import: host.import,
      meta: { url, filename: file, dirname: dirname(file), resolve: (specifier) => urlOf(resolve(specifier)) },
    });
  }

  settle(failure?: OrmError): void {
    this.failure = failure;
    this.syntax = NO_CODE;
    // A CommonJS module's names are known only now.
    for (const heir of this.isEsm ? [] : this.heirs)
      for (const name of Object.keys(this.namespace)) heir.inherit(name, () => this.namespace[name]);
    for (const wake of this.waiters ?? []) wake();
    this.waiters = undefined;
  }

  async settled(): Promise<void> {
    await new Promise<void>((wake) => (this.waiters ? this.waiters.push(wake) : wake()));
    if (this.failure) throw this.failure;
  }

  private export(name: string, read: () => unknown): void {
    defineBinding(this.bindings, name, read);
    for (const heir of this.heirs) heir.inherit(name, read);
  }

  private inherit(name: string, read: () => unknown): void {
    if (name !== 'default' && !Object.hasOwn(this.bindings, name)) this.export(name, read);
  }
}

function urlOf(id: string): string {
  if (/^\/[\w./-]*$/.test(id)) return `file://${id}`;
  return isAbsolute(id) ? pathToFileURL(id).href : id;
}

function parseJson(source: string, file: string): unknown {
  try {
    return JSON.parse(source);
  } catch (error) {
    const position = /at position (\d+)/.exec(messageOf(error))?.[1];
    const line = position === undefined ? undefined : source.slice(0, Number(position)).split('\n').length;
    throw new ModuleError(`this file is not valid JSON: ${messageOf(error)}`, { location: { file, line } });
  }
}
