import type { Config } from '../config/config';
import { withoutMembersOfLoneTables } from '../drift/lone-tables';
import type { LoadedSchema } from '../entities/load-schema';
import { differences } from '../ingot/difference';
import { equivalent } from '../ingot/equality';
import type { Ingot } from '../ingot/ingot';
import { describeKey, describeObject } from '../ingot/objects';
import { likelyLostPatches } from '../migrations/generation/lost-patches';
import type { Finding } from './finding';
import { locateDifference } from './locate-difference';

/** What the entities say and no migration does yet. Like the planner, it passes over what is only spelt differently. */
export function unmigratedChanges(stored: Ingot, { ingot, locate }: LoadedSchema, config: Config): Finding[] {
  const lost = likelyLostPatches(config.migrations, stored, ingot);
  if (lost.length > 0) return lost.map((problem) => ({ severity: 'error', ...problem }));
  const { quoting } = config.dialect.capabilities;
  return withoutMembersOfLoneTables(differences(stored, ingot))
    .filter(({ expected, found }) => !expected || !found || !equivalent(expected.definition, found.definition, quoting))
    .map((difference) => {
      const { key, expected, found } = difference;
      const object = found ?? expected;
      const change = !expected ? 'is new' : !found ? 'is gone from the entities' : 'has changed';
      return {
        code: 'migration-needed',
        severity: 'error',
        message: `${object ? describeObject(object) : describeKey(key)} ${change}, and no migration says so.`,
        hint: 'Run `orm-cli migration:create`.',
        location: locateDifference(difference, locate),
        object: key,
      };
    });
}
