import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { messageOf, type OrmError } from '../support/errors';
import type { Compiler } from './compiler';
import { DECORATOR_RUNTIME } from './decorator-runtime';
import { ModuleError } from './module-error';
import { DYNAMIC_IMPORT, IMPORT_META, type ImportRequest, type ModuleSyntax } from './module-syntax';
import { defineBinding, namespaceOf, type Namespace } from './namespace';

/** How a module's code reaches other modules while it runs. */
export interface ModuleHost {
  require(specifier: string): unknown;
  import(specifier: string): Promise<Namespace>;
}

/** What a specifier gives. */
export interface Loaded {
  readonly namespace: Namespace;
  /** What `require` gets, where that differs. */
  readonly exports?: unknown;
  /** Its exports never change, so an import can be a copy. */
  readonly isConstant?: true;
}

type Wrapper = (...args: unknown[]) => () => unknown;

const PARAMETERS = `exports, require, module, __filename, __dirname, babelHelpers, ${DYNAMIC_IMPORT}, ${IMPORT_META}`;
const FRAME_MARK = '?orm-cli';
/** The lines that `new Function` and the wrapper put before a module's first. */
const HEADER_LINES = 3;
const NO_CODE: ModuleSyntax = { body: '', isEsm: false, requests: [], exports: [] };

/** One file of the project, as an ES or a CommonJS module. */
export class SourceModule {
  failure: OrmError | undefined;
  /** Absent once it has run or failed. */
  private waiters: (() => void)[] | undefined = [];
  readonly requests: readonly ImportRequest[];
  private readonly isEsm: boolean;
  private syntax: ModuleSyntax;
  /** The imported names. The code runs inside `with (scope)`, which keeps them live without rewriting their uses. */
  private readonly scope = Object.create(null) as Namespace;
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
    const { isEsm, body, exports, requests } = this.syntax;
    this.requests = requests;
    // TypeScript's `export =` compiles to `module.exports`, beside the imports.
    this.isEsm = isEsm && (exports.length > 0 || !/^(?:module\.)?exports\b/m.test(body));
    exports.forEach(([name], i) => this.export(name, () => this.readers[i]?.()));
  }

  get namespace(): Namespace {
    return this.isEsm ? this.bindings : namespaceOf(this.commonJs.exports);
  }

  get exports(): unknown {
    return this.isEsm ? this.bindings : this.commonJs.exports;
  }

  /** Binds the names of one import or re-export. They read through `from`, which may still be loading. */
  link({ imports, reexports, exportsAll }: ImportRequest, from: Loaded): void {
    const reader = (name: string) => () => (name === '*' ? from.namespace : from.namespace[name]);
    for (const [local, name] of imports) {
      if (from.isConstant) this.scope[local] = reader(name)();
      else Object.defineProperty(this.scope, local, { get: reader(name) });
    }
    for (const [exported, name] of reexports) this.export(exported, reader(name));
    if (!exportsAll) return;
    if (from instanceof SourceModule) from.heirs.add(this);
    for (const name of Object.keys(from.namespace)) this.inherit(name, reader(name));
  }

  /** Runs the top level, once. Returns a promise if it awaits. */
  run(host: ModuleHost): unknown {
    const { file, commonJs } = this;
    const url = pathToFileURL(file).href;
    const wrapper = wrap(this.syntax, url, this.scope);
    this.syntax = NO_CODE;
    const require = Object.assign((specifier: string) => host.require(specifier), {
      resolve: (specifier: string) => createRequire(file).resolve(specifier),
    });
    const meta = { url, filename: file, dirname: dirname(file) };
    const expose = (readers: (() => unknown)[]): void => void (this.readers = readers);
    const names = [commonJs.exports, require, commonJs, file, meta.dirname, DECORATOR_RUNTIME, host.import, meta];
    return wrapper(expose, ...names).call(commonJs.exports);
  }

  settle(failure?: OrmError): void {
    this.failure = failure;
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

function wrap({ body, exports, isEsm }: ModuleSyntax, url: string, scope: Namespace): Wrapper {
  const prologue = `${isEsm ? '"use strict"; ' : ''}__ormExpose([${exports.map(([, local]) => `() => ${local}`)}]);`;
  const build = (keyword: string): Wrapper => {
    const head = `with (__ormScope) return (function (__ormExpose, ${PARAMETERS}) { return (${keyword} () { ${prologue}`;
    const make = new Function('__ormScope', `${head}\n${body}\n}); });\n//# sourceURL=${url}${FRAME_MARK}`);
    return make(scope) as Wrapper;
  };
  try {
    return build('function');
  } catch {
    // Only a top-level `await` needs this, and `require` could not wait for it.
    return build('async function');
  }
}

/** Where in a project's compiled code something was thrown. */
export function innermostFrame(thrown: unknown): { file: string; line: number; column: number } | undefined {
  const stack = (thrown as Partial<Error> | null | undefined)?.stack ?? '';
  const [, url, line, column] = /(file:\S+)\?orm-cli:(\d+):(\d+)/.exec(stack) ?? [];
  if (url === undefined) return undefined;
  return { file: fileURLToPath(url), line: Number(line) - HEADER_LINES, column: Number(column) };
}

function parseJson(source: string, file: string): unknown {
  try {
    return JSON.parse(source);
  } catch (error) {
    throw new ModuleError(`this file is not valid JSON: ${messageOf(error)}`, { location: { file } });
  }
}
