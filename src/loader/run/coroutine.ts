import { types } from 'node:util';
import { ModuleError } from '../module-error';

/** Work that may have to wait. Written once, it serves both `import`, which can, and `require`, which cannot. */
export type Coroutine<Result> = Generator<Promise<unknown>, Result, unknown>;

export function* waitFor<Value>(value: Value | Promise<Value>): Coroutine<Value> {
  return types.isPromise(value) ? ((yield value) as Value) : value;
}

export async function runAsync<Result>(coroutine: Coroutine<Result>): Promise<Result> {
  let step = coroutine.next();
  while (!step.done) {
    step = await step.value.then(
      (value) => coroutine.next(value),
      (error: unknown) => coroutine.throw(error),
    );
  }
  return step.value;
}

export function runSync<Result>(coroutine: Coroutine<Result>, specifier: string): Result {
  let step = coroutine.next();
  while (!step.done) {
    step.value.catch(() => undefined);
    step = coroutine.throw(
      new ModuleError(`"${specifier}" loads asynchronously, so it needs an import, not require().`),
    );
  }
  return step.value;
}
