export const GENERATOR_HINT = 'Make it an ordinary function, without `*` and `yield`.';

/** Calling a generator runs none of its code. Compiled for an older target, it gives a plain object with these methods. */
export function isGenerator(result: unknown): boolean {
  const { next, throw: raise } = Object(result);
  return typeof next === 'function' && typeof raise === 'function';
}
