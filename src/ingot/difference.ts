import { keyBy } from '../support/collections';
import { same, sameTable } from './equality';
import type { Ingot } from './ingot';
import { nameKey } from './names';
import { keyOf, type ObjectKey } from './object-keys';
import { objectsOf, type SchemaObject } from './objects';

/** An object that one of two ingots lacks, or that they define differently. */
export interface Difference {
  readonly key: ObjectKey;
  readonly expected?: SchemaObject;
  readonly found?: SchemaObject;
}

/** Compares by name alone: a rename is two differences. What was found comes in its ingot's order. */
export function differences(expected: Ingot, found: Ingot): Difference[] {
  const [left, right] = withoutEqualTables(expected, found);
  const unmatched = keyBy(objectsOf(left), keyOf);
  const result: Difference[] = [];
  for (const object of objectsOf(right)) {
    const key = keyOf(object);
    const counterpart = unmatched.get(key);
    unmatched.delete(key);
    if (!same(counterpart?.definition, object.definition)) result.push({ key, expected: counterpart, found: object });
  }
  for (const [key, object] of unmatched) result.push({ key, expected: object });
  return result;
}

// Most tables of a large schema are equal, and need not be taken apart.
function withoutEqualTables(left: Ingot, right: Ingot): [Ingot, Ingot] {
  const rightTables = keyBy(right.tables, nameKey);
  const differing = left.tables.filter(
    (table) => !(sameTable(table, rightTables.get(nameKey(table))) && rightTables.delete(nameKey(table))),
  );
  return [
    { ...left, tables: differing },
    { ...right, tables: [...rightTables.values()] },
  ];
}
