import type { Difference } from '../ingot/difference';
import { tableKey } from '../ingot/object-keys';

/** A table that only one side has counts once, not with each of its members. */
export function withoutMembersOfLoneTables(all: readonly Difference[]): Difference[] {
  const lone = new Set(all.filter(({ expected, found }) => !expected || !found).map(({ key }) => key));
  return all.filter(({ expected, found }) => {
    const object = expected ?? found;
    return !(object && 'table' in object && lone.has(tableKey(object.table)));
  });
}
