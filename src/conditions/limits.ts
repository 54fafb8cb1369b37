import { ConditionError } from './condition-error';

/** Levels of `$and` and `$or` inside each other. */
export const MAX_DEPTH = 64;

/** Characters of the condition's JSON. */
export const MAX_LENGTH = 100_000;

export function tooDeep(position: number): ConditionError {
  return new ConditionError(position, `at most ${MAX_DEPTH} levels of nesting`, 'more');
}

export function tooLong(): ConditionError {
  return new ConditionError(MAX_LENGTH + 1, `at most ${MAX_LENGTH} characters`, 'more');
}
