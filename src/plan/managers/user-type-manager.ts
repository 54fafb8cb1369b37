import type { DependencyGraph } from '../../ingot/dependencies/graph';
import type { Named } from '../../ingot/dependencies/name-index';
import { same } from '../../ingot/equality';
import type { Ingot } from '../../ingot/ingot';
import { displayName, sameName } from '../../ingot/names';
import { keyOf } from '../../ingot/object-keys';
import { describeKey, describeObject, pathOf, type ObjectOf } from '../../ingot/objects';
import { UsageError } from '../../support/errors';
import type { Change } from '../change';
import type { Comparison, Manager } from '../comparison';
import { isMatched, pairByKey, type Pair } from '../pairing/pairs';
import { alterComposite } from '../user-types/composites';
import { alterDomain, createDomain, releaseDomain } from '../user-types/domains';
import { Fates, REORDERED, type UserType } from '../user-types/fates';

/** Domains and composite types. They change in place, and are made again only while no column holds their values. */
export class UserTypeManager implements Manager {
  changes(comparison: Comparison): Change[] {
    const fates = new Fates(comparison);
    const pairs = pairByKey(typesIn(comparison.before.ingot), typesIn(comparison.after.ingot), keyOf);
    return pairs.flatMap((pair) => changesOf(pair, comparison, fates));
  }
}

function typesIn({ domains, composites }: Ingot): UserType[] {
  return [
    ...domains.map((definition) => ({ kind: 'domain', definition }) as const),
    ...composites.map((definition) => ({ kind: 'composite', definition }) as const),
  ];
}

function changesOf({ from, to }: Pair<UserType>, comparison: Comparison, fates: Fates): Change[] {
  if (!from) return to ? create(to, comparison) : [];
  if (!to) return drop(from, comparison, fates);
  const obstacle = fates.obstacle(from);
  if (obstacle !== undefined) {
    const holder = holderOf(from, comparison);
    if (holder) throw inUse(from, obstacle, holder);
    const restored = same(from.definition, to.definition);
    const creations = create(to, comparison, restored).map((change) =>
      change.kind === 'create' && change.object.kind === from.kind ? { ...change, former: from } : change,
    );
    return [{ kind: 'drop', object: from, restored }, ...creations];
  }
  if (from.kind === 'domain' && to.kind === 'domain')
    return alterDomain(from.definition, to.definition, comparison, fates);
  return from.kind === 'composite' && to.kind === 'composite'
    ? alterComposite(from.definition, to.definition, fates.fieldsOf(from), comparison)
    : [];
}

function create(type: UserType, comparison: Comparison, restored?: boolean): Change[] {
  const { before, lingering } = comparison;
  const rival = rivalsOf(type, before).find(({ key, kind }) => kind === 'sql' && lingering.has(key));
  if (rival) throw nameInUse(rival.key, keyOf(type));
  return type.kind === 'domain'
    ? createDomain(type.definition, comparison, restored)
    : [{ kind: 'create', object: type, restored }];
}

function drop(type: UserType, comparison: Comparison, fates: Fates): Change[] {
  if (!comparison.lingering.has(keyOf(type))) return [{ kind: 'drop', object: type }];
  const [rival] = rivalsOf(type, comparison.after);
  if (rival) throw nameInUse(keyOf(type), rival.key);
  if (type.kind === 'composite') return [{ kind: 'drop', object: type, late: true }];
  const [definition, ...releasing] = releaseDomain(type.definition, comparison, fates);
  return [...releasing, { kind: 'drop', object: { kind: 'domain', definition }, late: true }];
}

/** What has the type's name on the other side, and cannot be there beside it. */
function rivalsOf(type: UserType, other: DependencyGraph): Named[] {
  const isType = (named: Named): boolean => named.isType === true || ['sql', 'table', 'view'].includes(named.kind);
  return other.names
    .named(displayName(type.definition))
    .filter((named) => isType(named) && sameName(named.name, type.definition) && named.key !== keyOf(type));
}

function holderOf(type: UserType, { tables, before }: Comparison): ObjectOf<'column'> | undefined {
  const columns = tables
    .filter(isMatched)
    .flatMap(({ from: table, columns: pairs }) =>
      pairs.filter(isMatched).map(({ from: definition }) => ({ kind: 'column', table, definition }) as const),
    );
  return columns.find((column) =>
    before.dependenciesOf(column).some(({ on, brokenBy }) => on === keyOf(type) && brokenBy.length === 0),
  );
}

function inUse(type: UserType, obstacle: string, holder: ObjectOf<'column'>): UsageError {
  const hint =
    obstacle === REORDERED
      ? 'Keep the fields in their order, and add new ones at the end.'
      : 'Define the new version under another name, and give the columns that type. The old one can go in the same migration.';
  return new UsageError(`${describeObject(type)} cannot change while column ${pathOf(holder)} uses it: ${obstacle}.`, {
    hint,
  });
}

function nameInUse(old: string, next: string): UsageError {
  return new UsageError(`${describeKey(next)} needs the name of ${describeKey(old)}, which columns use.`, {
    hint: 'Give the new one another name. If the two are the same in the database, record that with `migration:create --state-only`.',
  });
}
