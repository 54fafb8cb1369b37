import type { Catalog } from '../../dialects/shared/catalog/catalog';
import { inAnyOrder } from '../../dialects/shared/catalog/catalog-text';
import { type Difference, differences } from '../../ingot/difference';
import { same } from '../../ingot/equality';
import { memberKey, type ObjectKey } from '../../ingot/object-keys';

/**
 * Leaves out of what a down did not restore the two things that it cannot, once the up has dropped the values: a
 * column's NOT NULL, and the validation of a foreign key.
 */
export function withoutLosses(
  left: readonly Difference[],
  before: Catalog,
  after: Catalog,
  reverted: Catalog,
): Difference[] {
  if (left.length === 0) return [];
  const changes = differences(before.ingot, after.ingot);
  if (!changes.some(({ expected }) => expected?.kind === 'column')) return [...left];
  const dropped = new Set(changes.flatMap(({ key, found }) => (found ? [] : key)));
  const missing = new Set(left.flatMap(({ key, found }) => (found ? [] : key)));
  const unvalidated = new Set(
    left.flatMap((difference) => {
      const key = unvalidatedKeyOf(difference, reverted);
      return key !== undefined && missing.has(key) ? [key, difference.key] : [];
    }),
  );
  return left.filter((each) => !unvalidated.has(each.key) && !(dropped.has(each.key) && cameBackNullable(each)));
}

/** A column that comes back is its table's last, and `SELECT *` shows that. */
export function isReordered({ expected, found }: Difference): boolean {
  if (expected?.kind !== 'view' || found?.kind !== 'view') return false;
  const [ours, theirs] = [expected, found].map(({ definition }) => ({
    ...definition,
    sql: inAnyOrder(definition.sql),
  }));
  return same(ours, theirs);
}

/** A constraint that is not validated has no model, so the catalog gives it as an SQL object. */
function unvalidatedKeyOf({ found }: Difference, { subjects }: Catalog): ObjectKey | undefined {
  if (found?.kind !== 'sql' || !found.definition.up.every((sql) => sql.endsWith(' NOT VALID'))) return undefined;
  const { subject, member } = subjects.get(found.definition.name) ?? {};
  return subject && member !== undefined ? memberKey('foreignKey', subject, member) : undefined;
}

function cameBackNullable({ expected, found }: Difference): boolean {
  if (expected?.kind !== 'column' || found?.kind !== 'column') return false;
  return same({ ...expected.definition, nullable: true }, found.definition);
}
