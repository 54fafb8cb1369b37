import type { Config } from '../../config/config';
import type { Difference } from '../../ingot/difference';
import { describeObject, type SchemaObject } from '../../ingot/objects';
import type { Finding } from '../finding';
import { type Locate, locateDifference } from '../locate-difference';
import { describeDefinition } from './describe';

export type DifferenceKind = 'missing' | 'extra' | 'changed';

export interface DescribedDifference extends Pick<Finding, 'object' | 'expected' | 'found'> {
  readonly kind: DifferenceKind;
  /** `column people.age`. */
  readonly subject: string;
}

export function describeDifference({ key, expected, found }: Difference, config: Config): DescribedDifference {
  const describe = (object: SchemaObject | undefined): string | undefined =>
    // That a table is a table goes without saying.
    object && (object.kind !== 'table' || (expected && found))
      ? describeDefinition(object, config.dialect.types.format)
      : undefined;
  const object = expected ?? found;
  return {
    kind: expected && found ? 'changed' : expected ? 'missing' : 'extra',
    subject: object ? describeObject(object) : key,
    object: key,
    expected: describe(expected),
    found: describe(found),
  };
}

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
