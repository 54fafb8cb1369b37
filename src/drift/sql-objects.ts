import type { Catalog } from '../dialects/shared/catalog/catalog';
import type { ManagedPart } from '../dialects/shared/catalog/managed-part';
import type { Connection } from '../dialects/shared/connection/connection';
import type { Difference } from '../ingot/difference';
import type { Ingot, SqlObject } from '../ingot/ingot';
import { keyOf } from '../ingot/object-keys';
import { describeObject, type ObjectOf } from '../ingot/objects';
import type { Quoting } from '../sql/quoting';
import { keyBy } from '../support/collections';
import type { Drift } from './compare-ingots';
import { Explanations } from './explanations';
import { footprintOf, type Footprint } from './footprint';
import { judgeStatements } from './judge-statements';
import { Outdated } from './outdated';
import { Traces } from './traces';

export interface Context {
  readonly connection: Connection;
  readonly expected: Ingot;
  readonly catalog: Catalog;
  readonly managed: ManagedPart;
  readonly quoting: Quoting;
}

/**
 * An SQL object is free SQL under a name of the user's choice, so it is compared statement by statement.
 *
 * A statement that the catalog gives back word for word is verified. Any other may be the same thing in other words:
 * the server judges it if it can, else its gist may tell; what it names must exist, and what it may have made is no drift.
 */
export async function accountForSqlObjects(all: readonly Difference[], context: Context): Promise<Drift> {
  const { expected, catalog, quoting } = context;
  if (expected.sqlObjects.length === 0) return { differences: all, notCompared: [] };
  const read = (objects: readonly SqlObject[]): Map<SqlObject, Footprint[]> =>
    new Map(objects.map((object) => [object, object.up.map((sql) => footprintOf(sql, quoting))]));
  const [ours, theirs] = [read(expected.sqlObjects), read(catalog.ingot.sqlObjects)];
  const present = new Map([...theirs, ...read(catalog.supplied)]);
  const [ourLoose, theirLoose] = [looseStatements(ours, present), looseStatements(theirs, ours)];
  const explanations = new Explanations([...ourLoose.values()].flat(), catalog);
  const traces = new Traces([...present.values()].flat(), context);

  const notCompared: string[] = [];
  const differences = all.filter(({ expected, found }) => {
    if ((expected ?? found)?.kind === 'sql') return false;
    if (!found) return true;
    if (!expected) return !explanations.create(found);
    if (!explanations.alter(found)) return true;
    notCompared.push(`${describeObject(found)}, which an SQL object alters`);
    return false;
  });

  // Equal after all, in what the server adds by itself.
  const differing = new Set(all.map(({ key }) => key));
  const differs = (object: SqlObject): boolean => differing.has(keyOf(wrap(object)));
  const unexplained = [...theirLoose].filter(
    ([object, loose]) => differs(object) && !explanations.cover(object, loose),
  );
  const faulty = new Set(unexplained.map(([{ name }]) => name));
  const counterparts = await judgeStatements(context.connection, ours, present, [...ourLoose.values()].flat());
  const changed = new Map<string, SqlObject | undefined>();
  const outdated = new Outdated(ourLoose, present, context);
  for (const [object, loose] of ourLoose) {
    if (!differs(object)) continue;
    const judged = loose.map((statement) => counterparts.get(statement));
    const other = judged.find((each) => each?.alike === false)?.object;
    const different = other ? { found: other } : !judged.every(Boolean) && outdated.verdictOn(object);
    if (different) changed.set(object.name, different.found);
    if (different || traces.lackAnyOf(loose)) faulty.add(object.name);
    else if (!judged.every((each) => each?.alike))
      notCompared.push(`the definition of ${describeObject(wrap(object))}, which the server keeps in other words`);
  }
  const [ourNames, theirNames] = [keyBy(ours.keys(), ({ name }) => name), keyBy(theirs.keys(), ({ name }) => name)];
  for (const name of faulty) {
    const [our, their] = [ourNames.get(name), changed.get(name) ?? theirNames.get(name)];
    const object = our ?? their;
    if (object) differences.push({ key: keyOf(wrap(object)), expected: our && wrap(our), found: their && wrap(their) });
  }
  return { differences, notCompared };
}

function wrap(definition: SqlObject): ObjectOf<'sql'> {
  return { kind: 'sql', definition };
}

/** The statements of each object that the other side does not have word for word. */
function looseStatements(
  side: ReadonlyMap<SqlObject, Footprint[]>,
  other: ReadonlyMap<SqlObject, Footprint[]>,
): Map<SqlObject, Footprint[]> {
  const known = new Set([...other.values()].flat().map(({ wording }) => wording));
  const loose = [...side].map(([object, all]) => [object, all.filter(({ wording }) => !known.has(wording))] as const);
  return new Map(loose.filter(([, statements]) => statements.length > 0));
}
