import type { Config } from '../../config/config';
import { abridged, describeDifference } from '../../drift/describe-difference';
import { withWrittenKey } from '../../drift/written-key';
import { assemble } from '../../ingot/assemble';
import type { Capabilities } from '../../ingot/capabilities';
import { DependencyGraph } from '../../ingot/dependencies/graph';
import type { Difference } from '../../ingot/difference';
import type { Ingot } from '../../ingot/ingot';
import type { KnownDifference } from '../../ingot/known-difference';
import { nameKey } from '../../ingot/names';
import { keyOf } from '../../ingot/object-keys';
import { tableOfKey, type SchemaObject } from '../../ingot/objects';
import { wholeOf } from '../../migrations/generation/known/overlay';
import { areTwins, labelled, roleOf } from '../../migrations/generation/known/restate';
import { formatReview } from '../../migrations/generation/known/review-file';
import type { Adopted } from '../../migrations/generation/standing';
import { groupBy, keyBy } from '../../support/collections';

/** The entities with the database's side of each difference, and those differences as known ones. */
export function asItIs(
  entities: Ingot,
  database: Ingot,
  all: readonly Difference[],
  capabilities: Capabilities,
): Adopted {
  const [ours, theirs] = [new DependencyGraph(entities, capabilities), new DependencyGraph(database, capabilities)];
  const written = all.flatMap((difference): Difference[] => {
    const expected = difference.expected && ours.objects.get(withWrittenKey(difference, entities).key);
    // What an SQL object makes is no object of the entities, so it stays a difference.
    return difference.expected && !expected ? [] : [{ ...difference, expected }];
  });
  const objects = new Map(ours.objects);
  const known = new Map<string, KnownDifference>();
  for (const { expected, found } of withNamesakesJoined(written, ours, theirs)) {
    const main = found ?? expected;
    if (!main) continue;
    const key = keyOf(main);
    const [replaced, standing] =
      expected && found
        ? [[expected], [labelled(found, expected)]]
        : expected
          ? [wholeOf(key, ours), []]
          : [[], lone(main, theirs)];
    for (const object of replaced) if (!found || keyOf(object) !== key) objects.delete(keyOf(object));
    for (const object of standing) objects.set(keyOf(object), object);
    known.set(key, { key, entities: replaced });
  }
  return { ingot: inColumnOrderOf(database, assemble(objects.values())), known };
}

function lone(object: SchemaObject, graph: DependencyGraph): SchemaObject[] {
  return object.kind === 'table' ? wholeOf(keyOf(object), graph) : [object];
}

/**
 * A constraint that each side has under its own name is one difference, so that an edit to it replaces the database's.
 * It is known by its definition, or else by being the only one that does its job.
 */
function withNamesakesJoined(all: readonly Difference[], ours: DependencyGraph, theirs: DependencyGraph): Difference[] {
  const isLoneMember = ({ expected, found }: Difference): boolean => {
    const object = expected ?? found;
    return !(expected && found) && object !== undefined && 'table' in object && object.kind !== 'column';
  };
  const joined = new Map<Difference, Difference | undefined>();
  const join = (missing: Difference, extra: Difference): void =>
    void joined.set(missing, undefined).set(extra, { ...extra, expected: missing.expected });
  const placeOf = ({ key, expected, found }: Difference): string =>
    expected ? roleOf(expected, ours) : found ? roleOf(found, theirs) : key;

  for (const members of groupBy(all.filter(isLoneMember), ({ key }) => tableOfKey(key)).values()) {
    const left = (): Difference[] => members.filter((each) => !joined.has(each));
    for (const missing of members) {
      const { expected } = missing;
      const extra =
        expected && left().find(({ found }) => found && areTwins(expected, found, ours.capabilities.quoting));
      if (extra) join(missing, extra);
    }
    for (const rivals of groupBy(left(), placeOf).values()) {
      const [missing, extra] = [rivals.find(({ expected }) => expected), rivals.find(({ found }) => found)];
      if (missing && extra && rivals.length === 2) join(missing, extra);
    }
  }
  return all.flatMap((each) => (joined.has(each) ? (joined.get(each) ?? []) : each));
}

function inColumnOrderOf(database: Ingot, ingot: Ingot): Ingot {
  const models = keyBy(database.tables, nameKey);
  const tables = ingot.tables.map((table) => {
    const names = models.get(nameKey(table))?.columns.map(({ name }) => name) ?? [];
    return {
      ...table,
      columns: table.columns.toSorted((left, right) => names.indexOf(left.name) - names.indexOf(right.name)),
    };
  });
  return { ...ingot, tables };
}

/** The file for review, table by table. */
export function reviewOf({ ingot, known }: Adopted, config: Config): string {
  const { objects } = new DependencyGraph(ingot, config.dialect.capabilities);
  const describe = ({ key, entities: [ours] }: KnownDifference): string => {
    const theirs = objects.get(key);
    const { kind, expected = '', found = '' } = describeDifference({ key, expected: ours, found: theirs }, config);
    const only = (side: string, text: string): string => `only in the ${side}${text && `: ${abridged(text)}`}`;
    if (kind !== 'changed') return kind === 'extra' ? only('database', found) : only('entities', expected);
    const name = ours && ours.definition.name !== theirs?.definition.name ? ours.definition.name : undefined;
    if (name && ours && theirs && areTwins(ours, theirs, config.dialect.capabilities.quoting))
      return `the entities call it ${name}`;
    const naming = name && !expected.includes(name) ? `${name}, ` : '';
    return `database: ${abridged(found)}; entities: ${naming}${abridged(expected)}`;
  };
  const placeOf = (id: string): string => `${tableOfKey(id) ?? ''} ${id}`;
  const entries = [...known].sort(([left], [right]) => (placeOf(left) < placeOf(right) ? -1 : 1));
  return formatReview(entries.map(([id, difference]) => [id, describe(difference)]));
}
