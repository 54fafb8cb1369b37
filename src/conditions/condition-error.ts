import { UsageError } from '../support/errors';

/** A condition is malformed, too large, or names a column or a parameter that does not exist. */
export class ConditionError extends UsageError {
  constructor(
    /** Of the offending character in the condition's JSON, from 1. An object is counted without white space. */
    readonly position: number,
    readonly expected: string,
    found: string,
    advice = '',
  ) {
    super(`condition, at character ${position}: expected ${expected}, but found ${found}.${advice}`);
  }
}

const MAX_EXCERPT = 60;

/** The user's text in quotes, short enough for a message. */
export function excerpt(text: string): string {
  return JSON.stringify(text.length > MAX_EXCERPT ? `${text.slice(0, MAX_EXCERPT)}…` : text);
}
