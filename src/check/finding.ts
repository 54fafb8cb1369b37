import type { SourceLocation } from '../support/errors';

/** Scripts match on these, so a code is never renamed or reused. docs/guides/ci.md explains each. */
export const FINDING_CODES = [
  'entity-invalid',
  'entity-warning',
  'migration-needed',
  'migration-invalid',
  'patch-conflict',
  'patch-damaged',
  'patch-missing',
  'patch-orphaned',
  'patch-too-new',
  'hazard-data-loss',
  'hazard-may-fail',
  'hazard-breaks-code',
  'hazard-blocks',
  'hazard-widens-access',
  'not-judged',
  'migration-pending',
  'migration-edited',
  'migration-missing',
  'migration-half-applied',
  'drift-missing',
  'drift-extra',
  'drift-changed',
  'known-differences',
  'not-compared',
  'replay-failed',
  'replay-up-differs',
  'replay-down-differs',
] as const;

export type FindingCode = (typeof FINDING_CODES)[number];

/** One thing that a check found. */
export interface Finding {
  readonly code: FindingCode;
  /** Only an error fails the check. */
  readonly severity: 'error' | 'warning' | 'notice';
  /** What is wrong, in the user's own names. */
  readonly message: string;
  /** The way out, or the safer route. */
  readonly hint?: string;
  readonly location?: SourceLocation;
  /** The id of the migration at fault. */
  readonly migration?: string;
  /** The key of the object concerned, such as `column:people.name`. */
  readonly object?: string;
  readonly expected?: string;
  readonly found?: string;
}

export function notComparedFinding(what: string): Finding {
  return { code: 'not-compared', severity: 'notice', message: `not compared: ${what.replace(/\.$/, '')}.` };
}
