import type { Normaliser, SignaturePair } from '../dialects/shared/catalog/normaliser';
import type { Connection } from '../dialects/shared/connection/connection';
import { type Difference, differences } from '../ingot/difference';
import { EMPTY_INGOT, type Ingot, type Routine } from '../ingot/ingot';
import { nameKey } from '../ingot/names';
import { keyOf } from '../ingot/object-keys';
import { describeObject, objectsOf } from '../ingot/objects';
import { groupBy, keyBy } from '../support/collections';
import { withoutGrantsOnLoneObjects, withRewordedGrants } from './grants';
import { withoutMembersOfLoneTables } from './lone-tables';
import { pairsBetween } from './pairs';
import { readOtherViews } from './views-read';

export interface Drift {
  /** The members of a table that only one side has are not listed. */
  readonly differences: readonly Difference[];
  /** Phrases for people, each naming something that may or may not differ. */
  readonly notCompared: readonly string[];
}

/** Compares an ingot with what the connection's database holds. Texts that differ are put to the server. */
export async function compareIngots(connection: Connection, given: Ingot, found: Ingot): Promise<Drift> {
  if (differences(given, found).length === 0) return { differences: [], notCompared: [] };
  const normaliser = await (await connection.dialect.inspector()).normaliser(connection);
  const { quoting } = connection.dialect.capabilities;
  const notCompared: string[] = [];
  const expected = await withFoundSignatures(withFoundSchemas(given, found), found, normaliser, notCompared);
  const settled = differences(normaliser.settle(expected), normaliser.settle(found));
  const candidates = withoutGrantsOnLoneObjects(withoutMembersOfLoneTables(settled), expected, found);

  const cases = candidates.map((difference) => ({ difference, pairs: pairsBetween(difference, quoting) }));
  const allPairs = cases.flatMap(({ pairs }) => pairs ?? []);
  const verdicts = await normaliser.judge(allPairs);
  const verdictOn = new Map(allPairs.map((pair, i) => [pair, verdicts[i]]));
  const real = cases.filter(({ difference, pairs }) => {
    const own = pairs?.map((pair) => verdictOn.get(pair));
    if (own === undefined || own.some((verdict) => verdict?.kind === 'different')) return true;
    if (readOtherViews(difference, found.views, quoting)) return true;
    const unknown = own.find((verdict) => verdict?.kind === 'unknown');
    if (unknown && difference.found) notCompared.push(`${describeObject(difference.found)}: ${unknown.reason}`);
    return false;
  });
  return {
    differences: asWritten(
      real.map(({ difference }) => difference),
      expected,
      found,
    ),
    notCompared,
  };
}

/** An extension that names no schema may choose its own. */
function withFoundSchemas(expected: Ingot, found: Ingot): Ingot {
  const installed = keyBy(found.extensions, ({ name }) => name);
  const extensions = expected.extensions.map((each) => (each.schema === undefined && installed.get(each.name)) || each);
  return { ...expected, extensions };
}

/** A routine is known by its parameters, so those that mean the same are given the server's wording first. */
async function withFoundSignatures(
  expected: Ingot,
  found: Ingot,
  normaliser: Normaliser,
  notCompared: string[],
): Promise<Ingot> {
  const settled = (routine: Routine): Routine =>
    normaliser.settle({ ...EMPTY_INGOT, routines: [routine] }).routines[0] ?? routine;
  const overloads = groupBy(found.routines, nameKey);
  const candidates = expected.routines.flatMap((ours) => {
    const theirs = overloads.get(nameKey(ours)) ?? [];
    if (theirs.some(({ parameters, returns }) => parameters === ours.parameters && returns === ours.returns)) return [];
    return theirs.map((their) => ({ ours, their }));
  });
  const verdicts = await normaliser.judge(
    candidates.map(({ ours, their }): SignaturePair => ({
      kind: 'signature',
      expected: settled(ours),
      found: settled(their),
    })),
  );
  const reworded = new Map<Routine, Routine>();
  candidates.forEach(({ ours, their: { parameters, returns } }, i) => {
    const verdict = verdicts[i];
    if (verdict?.kind === 'different' || (verdict?.kind === 'unknown' && reworded.has(ours))) return;
    reworded.set(ours, { ...ours, parameters, returns });
    if (verdict?.kind !== 'unknown') return;
    notCompared.push(`the signature of ${describeObject({ kind: 'routine', definition: ours })}: ${verdict.reason}`);
  });
  const routines = expected.routines.map((routine) => reworded.get(routine) ?? routine);
  return withRewordedGrants({ ...expected, routines }, reworded);
}

function asWritten(settled: readonly Difference[], expected: Ingot, found: Ingot): Difference[] {
  if (settled.length === 0) return [];
  const [ours, theirs] = [keyBy(objectsOf(expected), keyOf), keyBy(objectsOf(found), keyOf)];
  return settled.map(({ key }) => ({ key, expected: ours.get(key), found: theirs.get(key) }));
}
