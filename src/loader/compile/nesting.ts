import type * as ChildProcess from 'node:child_process';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { ModuleError } from '../module-error';
import { depthBound } from './depth-bound';

/** The compiler's stack holds this many levels of any kind. */
const SAFE_DEPTH = 1500;

/** The thread has half the stack that we have, so what passes there passes here. */
const TRIAL = `
  const { Worker } = require('node:worker_threads');
  const [, url, file] = process.argv;
  const compile = async ({ url, file, source }) => {
    const oxc = await import(url);
    oxc.parseSync(file, source);
    const decorator = { legacy: true, emitDecoratorMetadata: true };
    oxc.parseSync('compiled.js', oxc.transformSync(file, source, { tsconfig: false, decorator }).code);
  };
  new Worker('(' + compile + ')(require("node:worker_threads").workerData)', {
    eval: true,
    workerData: { url, file, source: require('node:fs').readFileSync(0, 'utf8') },
    resourceLimits: { stackSizeMb: 4 },
  });`;

let lastPassed: string | undefined;

/**
 * The compiler is native code, where a stack overflow cannot be caught and ends the process. So a file that may nest
 * deeply is first compiled by another process.
 */
export function assertCompilable(file: string, source: string): void {
  if (source.length <= SAFE_DEPTH || source === lastPassed) return;
  if (depthBound(source, file.endsWith('x')) > SAFE_DEPTH && crashesCompiler(file, source)) throw nestingError(file);
  lastPassed = source;
}

function crashesCompiler(file: string, source: string): boolean {
  const require = createRequire(import.meta.url);
  const { spawnSync } = require('node:child_process') as typeof ChildProcess;
  const url = pathToFileURL(require.resolve('rolldown/utils')).href;
  const { error, status } = spawnSync(process.execPath, ['-e', TRIAL, url, file], {
    input: source,
    stdio: ['pipe', 'ignore', 'ignore'],
    env: { ...process.env, NODE_OPTIONS: '' },
  });
  return error === undefined && status !== 0;
}

/** Runs JavaScript that recurses as deeply as the file nests: TypeScript's compiler, or Node's own. */
export function withinStack<Result>(file: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw (error as Error).name === 'RangeError' ? nestingError(file) : error;
  }
}

function nestingError(file: string): ModuleError {
  return new ModuleError('this file nests too deeply to be compiled. The supported limit is 500 levels.', {
    location: { file },
    hint: 'Each bracket, template, type or operator of a chain is a level. Give the inner parts names of their own.',
  });
}
