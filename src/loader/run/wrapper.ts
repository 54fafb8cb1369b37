import { fileURLToPath } from 'node:url';
import { DYNAMIC_IMPORT, IMPORT_META, type ModuleSyntax } from '../compile/module-syntax';
import { withinStack } from '../compile/nesting';
import { DECORATOR_RUNTIME } from './decorator-runtime';
import type { Namespace } from './namespace';

/** What a module's code finds around it. It has what CommonJS and ES modules have, whichever it is. */
export interface Surroundings {
  /** Takes a reader for each of the module's `exports`, before its first line runs. */
  expose(readers: (() => unknown)[]): void;
  readonly module: { exports: unknown };
  require(specifier: string): unknown;
  import(specifier: string): Promise<Namespace>;
  readonly meta: { url: string; filename: string; dirname: string; resolve(specifier: string): string };
}

/** By their local names. */
export interface Imports {
  readonly live: Namespace;
  readonly constant: Namespace;
}

type TopLevel = (...args: unknown[]) => unknown;

const PARAMETERS = `__ormScope, exports, require, module, __filename, __dirname, ${DYNAMIC_IMPORT}, ${IMPORT_META}`;
const FRAME_MARK = '?orm-cli';
/** The lines that `new Function` and the wrapper put before a module's first. */
const HEADER_LINES = 3;

/**
 * Runs a module's top level, inside `with (live)`, which keeps imports live without rewriting their
 * uses. A lookup there is slow, so what never changes comes as a parameter.
 */
export function runTopLevel(syntax: ModuleSyntax, { live, constant }: Imports, around: Surroundings): unknown {
  const { body, exports, isEsm } = syntax;
  const { module, meta } = around;
  const parameters = ['__ormExpose', 'babelHelpers', ...Object.keys(constant)];
  // V8 compiles a function in parentheses at once, where it would parse an arrow twice.
  const readers = exports.map(([, local]) => `(function () { return ${local}; })`);
  const prologue = `${isEsm ? '"use strict"; ' : ''}__ormExpose([${readers}]);`;
  const head = `with (__ormScope) return (${awaits(syntax) ? 'async ' : ''}function (${parameters}) { ${prologue}`;
  const text = `${head}\n${body}\n});\n//# sourceURL=${meta.url}${FRAME_MARK}`;
  const make = withinStack(meta.filename, () => new Function(PARAMETERS, text));
  const top = make(
    live,
    module.exports,
    around.require,
    module,
    meta.filename,
    meta.dirname,
    around.import,
    meta,
  ) as TopLevel;
  return top.call(isEsm ? undefined : module.exports, around.expose, DECORATOR_RUNTIME, ...Object.values(constant));
}

// `require` cannot wait, so only a top level that awaits is async. In a plain function `await (x)` would parse as a
// call, while a static block forbids the word.
function awaits({ body, isEsm }: ModuleSyntax): boolean {
  return body.includes('await') && !parses(isEsm ? `(class { static { ${body}\n} })` : body);
}

function parses(code: string): boolean {
  try {
    return Boolean(new Function(code));
  } catch {
    return false;
  }
}

/** Where in a project's compiled code something was thrown. */
export function innermostFrame(thrown: unknown): { file: string; line: number; column: number } | undefined {
  const stack = (thrown as Partial<Error> | null | undefined)?.stack ?? '';
  const [, url, line, column] = /(file:\S+)\?orm-cli:(\d+):(\d+)/.exec(stack) ?? [];
  if (url === undefined) return undefined;
  return { file: fileURLToPath(url), line: Number(line) - HEADER_LINES, column: Number(column) };
}
