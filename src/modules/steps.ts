import { types } from 'node:util';
import { ModuleError } from './module-error';

/** Work that may have to wait. Written once, it serves both `import`, which can, and `require`, which cannot. */
export type Steps<Result> = Generator<Promise<unknown>, Result, unknown>;

export function* waitFor<Value>(value: Value | Promise<Value>): Steps<Value> {
  return types.isPromise(value) ? ((yield value) as Value) : value;
}

export async function runAsync<Result>(steps: Steps<Result>): Promise<Result> {
  let step = steps.next();
  while (!step.done) {
    step = await step.value.then(
      (value) => steps.next(value),
      (error: unknown) => steps.throw(error),
    );
  }
  return step.value;
}

export function runSync<Result>(steps: Steps<Result>, specifier: string): Result {
  let step = steps.next();
  while (!step.done) {
    step.value.catch(() => undefined);
    step = steps.throw(new ModuleError(`"${specifier}" loads asynchronously, so it needs an import, not require().`));
  }
  return step.value;
}
