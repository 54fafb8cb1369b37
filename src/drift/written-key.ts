import type { Difference } from '../ingot/difference';
import type { Ingot } from '../ingot/ingot';
import { sameName } from '../ingot/names';
import { keyOf } from '../ingot/object-keys';

/** A comparison puts a routine's parameters, which are part of its key, into the server's words. This undoes that. */
export function withWrittenKey(difference: Difference, { routines }: Ingot): Difference {
  const { expected } = difference;
  if (expected?.kind !== 'routine') return difference;
  const alike = routines.filter(
    (each) => sameName(each, expected.definition) && each.body === expected.definition.body,
  );
  const [definition, rival] = alike;
  return definition && !rival ? { ...difference, key: keyOf({ kind: 'routine', definition }) } : difference;
}
