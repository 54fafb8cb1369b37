import { createRequire } from 'node:module';
import type * as Oxc from 'rolldown/utils';
import { entryOf } from '../../support/collections';
import { assertCompilable } from './nesting';

let oxc: typeof Oxc | undefined;
const openings = new Map<string, Oxc.ParseResult>();

// `require` is the faster by a third, where it can load an ES module: under a test runner it may not.
export async function loadOxc(): Promise<void> {
  try {
    loaded();
  } catch {
    oxc = await import('rolldown/utils');
  }
}

function loaded(): typeof Oxc {
  return (oxc ??= createRequire(import.meta.url)('rolldown/utils') as typeof Oxc);
}

/** Parses a file of the user's. */
export function parse(file: string, source: string): Oxc.ESTree.Program {
  assertCompilable(file, source);
  return loaded().parseSync(file, source).program;
}

export function transform(file: string, source: string, options: Oxc.TransformOptions): Oxc.TransformResult {
  assertCompilable(file, source);
  return loaded().transformSync(file, source, options);
}

/** Parses what `transform` gave. Its `module` is cheap, and its `program`, which is built on demand, costs thrice that. */
export function parseCompiled(code: string): Oxc.ParseResult {
  return loaded().parseSync('compiled.js', code);
}

/** Like `parseCompiled`, but `program` may lack the first import. Files share that line, and it is half of the cost. */
export function parseModule(code: string): Oxc.ParseResult {
  const line = code.startsWith('import ') ? code.slice(0, code.indexOf('\n') + 1) : '';
  const opening = entryOf(openings, line, () => parseCompiled(line));
  if (!line.endsWith(';\n') || opening.errors.length > 0) return parseCompiled(code);
  const rest = '\n'.padStart(line.length) + code.slice(line.length);
  const parsed = loaded().parseSync('compiled.js', rest, { sourceType: 'module' });
  parsed.module.staticImports.unshift(...opening.module.staticImports);
  return parsed;
}
