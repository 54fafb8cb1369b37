import type { Dialect } from '../dialects/dialect';
import type { Difference } from '../ingot/difference';
import { describeObject, type SchemaObject } from '../ingot/objects';
import { describeDefinition } from './describe-definition';

export type DifferenceKind = 'missing' | 'extra' | 'changed';

export interface DescribedDifference {
  readonly kind: DifferenceKind;
  /** `column people.age`. */
  readonly subject: string;
  /** Its key. */
  readonly object: string;
  readonly expected?: string;
  readonly found?: string;
}

export function describeDifference(
  { key, expected, found }: Difference,
  { dialect }: { readonly dialect: Dialect },
): DescribedDifference {
  const describe = (object: SchemaObject | undefined): string | undefined =>
    // That a table is a table goes without saying.
    object && (object.kind !== 'table' || (expected && found))
      ? describeDefinition(object, dialect.types.format)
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

const LONGEST_ABRIDGED = 160;

/** A definition on one line, for a list of many. */
export function abridged(definition: string): string {
  const line = definition.replace(/\s+/g, ' ');
  return line.length > LONGEST_ABRIDGED ? `${line.slice(0, LONGEST_ABRIDGED)}...` : line;
}
