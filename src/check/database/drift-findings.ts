import type { Config } from '../../config/config';
import { describeDifference, type DifferenceKind } from '../../drift/describe-difference';
import type { Difference } from '../../ingot/difference';
import type { Finding } from '../finding';
import { type Locate, locateDifference } from '../locate-difference';

/** What a database is held against. */
export interface Yardstick {
  /** `the migrations`, or `the entities`. */
  readonly source: string;
  readonly hints: Readonly<Record<DifferenceKind, string>>;
  readonly locate?: Locate;
}

export function driftFinding(difference: Difference, config: Config, { source, hints, locate }: Yardstick): Finding {
  const { kind, subject, ...details } = describeDifference(difference, config);
  const messages = {
    missing: `${subject} is in ${source}, but not in the database.`,
    extra: `${subject} is in the database, but not in ${source}.`,
    changed: `${subject} differs between ${source} and the database.`,
  };
  const location = locate && locateDifference(difference, locate);
  return { code: `drift-${kind}`, severity: 'error', message: messages[kind], hint: hints[kind], location, ...details };
}
