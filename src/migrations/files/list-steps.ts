import { isGeneratorFunction, isPromise } from 'node:util/types';
import { messageOf, MigrationError, UsageError } from '../../support/errors';
import type { MigrationDatabase } from '../migration';
import { GENERATOR_HINT, isGenerator } from './generators';
import { hasOlderName, type MigrationFile } from './list-files';
import { standIn } from './stand-in';
import type { CodeStep, Direction, ListedSteps, Step } from './step';
import { collectSteps } from './step-builder';

type Instance = Record<Direction, (argument: unknown) => unknown> & { readonly transaction?: unknown };

/** Reads the steps of a migration from what its file exports. Nothing reaches a database. */
export function listSteps({ id, file }: MigrationFile, exports: Record<string, unknown>): ListedSteps {
  try {
    const { instance, isDefault } = instantiate(exports);
    const older = !isDefault || hasOlderName(file);
    const { transaction = true } = instance;
    if (typeof transaction !== 'boolean') throw new UsageError('`transaction` must be true or false.');
    if (isGeneratorFunction(instance.up)) throw generatorError('`up`');
    if (older) return { transaction, up: [opaqueStep(instance, 'up')], down: [opaqueStep(instance, 'down')] };
    if (typeof instance.down !== 'function') throw new UsageError('it has no `down` method.');
    return { transaction, up: stepsOf(instance, 'up'), down: downSteps(instance) };
  } catch (error) {
    const hint = error instanceof UsageError ? error.hint : undefined;
    throw new UsageError(`cannot list the steps of ${id}: ${messageOf(error)}`, {
      location: { file },
      hint,
      cause: error,
    });
  }
}

function instantiate(exports: Record<string, unknown>): { instance: Instance; isDefault: boolean } {
  const own = asInstance(exports.default) ?? asInstance((exports.default as typeof exports | undefined)?.default);
  // Compiled to CommonJS, named exports may be there a second time, under `default`.
  const named = own
    ? []
    : [...new Set(Object.values({ ...Object(exports.default), ...exports }))].filter(isMigrationClass);
  const instance = own ?? (named.length === 1 ? asInstance(named[0]) : undefined);
  if (instance === undefined) {
    throw new UsageError(
      named.length > 1 ? 'it exports several migrations.' : 'it exports no class with an `up` method.',
      {
        hint: 'Write `export default class ... implements Migration`, with `up(m)` and `down(m)`.',
      },
    );
  }
  return { instance, isDefault: own !== undefined };
}

function isMigrationClass(value: unknown): boolean {
  return typeof value === 'function' && typeof value.prototype?.up === 'function';
}

function asInstance(value: unknown): Instance | undefined {
  const instance = typeof value === 'function' && value.prototype ? Reflect.construct(value, []) : value;
  return typeof instance?.up === 'function' ? instance : undefined;
}

function stepsOf(instance: Instance, direction: Direction): Step[] {
  const steps = collectSteps((m) => {
    const result = instance[direction](m);
    if (isGenerator(result)) throw generatorError(`\`${direction}\``);
    if (!isPromise(result)) return;
    result.catch(() => undefined);
    throw new UsageError(`\`${direction}\` is async, but it may only list steps.`, {
      hint: "Put code that awaits into a step: `m.run('label', async (db) => { ... })`.",
    });
  });
  const idle = steps.find((step): step is CodeStep => step.kind === 'run' && isGeneratorFunction(step.run));
  if (idle) throw generatorError(`the step "${idle.label}"`);
  return steps;
}

function generatorError(subject: string): UsageError {
  return new UsageError(`${subject} is a generator, so its code would never run.`, { hint: GENERATOR_HINT });
}

// A `down` that throws says that the migration cannot be reverted, which is no reason not to apply it.
function downSteps(instance: Instance): Step[] {
  try {
    return stepsOf(instance, 'down');
  } catch (error) {
    if (error instanceof UsageError) throw error;
    return [{ kind: 'run', label: 'down', run: () => Promise.reject(error) }];
  }
}

function opaqueStep(instance: Instance, direction: Direction): CodeStep {
  const run = async (db: MigrationDatabase): Promise<unknown> => {
    if (typeof instance[direction] !== 'function') throw new MigrationError(`it has no \`${direction}\` method.`);
    return instance[direction](standIn(db));
  };
  return { kind: 'opaque', label: direction, run };
}
