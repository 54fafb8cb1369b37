import type { LoadedSchema } from '../entities/load-schema';
import { differences } from '../ingot/difference';
import type { Ingot } from '../ingot/ingot';
import { describeObject, tableKey } from '../ingot/objects';
import type { Finding } from './finding';

/** What the entities say and no migration does yet. A table that is new or gone counts once, not with each member. */
export function unmigratedChanges(stored: Ingot, { ingot, locate }: LoadedSchema): Finding[] {
  const all = differences(stored, ingot);
  const addedOrRemoved = new Set(all.filter(({ expected, found }) => !expected || !found).map(({ key }) => key));

  return all.flatMap(({ key, expected, found }): Finding[] => {
    const object = found ?? expected;
    const owner = object && 'table' in object ? tableKey(object.table) : undefined;
    if (!object || (owner && addedOrRemoved.has(owner))) return [];
    const change = !expected ? 'is new' : !found ? 'is gone from the entities' : 'has changed';
    return [
      {
        code: 'migration-needed',
        severity: 'error',
        message: `${describeObject(object)} ${change}, and no migration says so.`,
        hint: 'Run `orm-cli migration:create`.',
        location: locate(key) ?? (owner === undefined ? undefined : locate(owner)),
        object: key,
      },
    ];
  });
}
