import { PUBLIC } from '../ingot/access';
import type { Difference } from '../ingot/difference';
import { grantOf, routineSecurable, securableKey, securablesOf } from '../ingot/grants';
import type { Ingot, Routine } from '../ingot/ingot';

/** Gives the grants on routines the parameters that those routines are compared under. */
export function withRewordedGrants(ingot: Ingot, reworded: ReadonlyMap<Routine, Routine>): Ingot {
  const moves = new Map(
    [...reworded].map(([from, to]) => [securableKey(routineSecurable(from)), routineSecurable(to)]),
  );
  const grants = ingot.grants.map(({ on, role, rights }) => grantOf(moves.get(securableKey(on)) ?? on, role, rights));
  return { ...ingot, grants };
}

/** An object that only one side has counts once, not with each of its grants. */
export function withoutGrantsOnLoneObjects(all: readonly Difference[], expected: Ingot, found: Ingot): Difference[] {
  if (expected.roles.length === 0) return [...all];
  const sides = [expected, found].map((ingot) => new Set(securablesOf(ingot).map(securableKey)));
  return all.filter((difference) => {
    const object = difference.expected ?? difference.found;
    if (object?.kind !== 'grant' || object.definition.on.kind === 'schema') return true;
    return sides.every((side) => side.has(securableKey(object.definition.on)));
  });
}

/** `PUBLIC` keeps its rights on schemas, declared or not. */
export function isKeptByPublic({ expected, found }: Difference): boolean {
  return (
    !expected && found?.kind === 'grant' && found.definition.role === PUBLIC && found.definition.on.kind === 'schema'
  );
}
