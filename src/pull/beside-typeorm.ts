import type { Difference } from '../ingot/difference';
import { keyOf, tableKey } from '../ingot/object-keys';
import { objectsOf, type ObjectKind, type TableMember } from '../ingot/objects';
import type { Survey } from './survey';

/** What TypeORM has a decorator or an option for. Its entities are the place for these, and a pull edits none. */
const SAID_BY_TYPEORM: ReadonlySet<ObjectKind> = new Set<ObjectKind>([
  'table',
  'view',
  'enum',
  'column',
  'primaryKey',
  'unique',
  'check',
  'index',
  'foreignKey',
]);

/** Finds the members, such as triggers, that need a `defineSql`, since their table's class takes none of our decorators. */
export function beyondTypeOrm({ ingot, isTypeOrms }: Survey): (member: TableMember) => boolean {
  const standing = new Set(objectsOf(ingot).map(keyOf));
  return (member) =>
    !SAID_BY_TYPEORM.has(member.kind) && isTypeOrms(tableKey(member.table)) && !standing.has(keyOf(member));
}

export function editable(differences: readonly Difference[], { hasDataSource }: Survey): readonly Difference[] {
  if (!hasDataSource) return differences;
  return differences.filter(({ expected, found }) => {
    const object = expected ?? found;
    return object !== undefined && !('table' in object) && !SAID_BY_TYPEORM.has(object.kind);
  });
}
