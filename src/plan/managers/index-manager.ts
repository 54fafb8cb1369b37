import { membersOfKind } from '../../ingot/objects';
import type { Change } from '../change';
import type { Comparison, Manager } from '../comparison';
import { memberChanges } from './members';

/** Primary keys, unique constraints and indexes. */
export class IndexManager implements Manager {
  changes(comparison: Comparison): Change[] {
    const { renamesConstraints } = comparison.rules.capabilities;
    // A table that is dropped late may keep these to the end. An AUTO_INCREMENT column cannot do without its key.
    const tables = comparison.tables.filter(({ from, to }) => to ?? (from && !comparison.lingering.hasKeysOf(from)));
    return tables.flatMap((pair) => [
      ...memberChanges(pair, (table) => membersOfKind(table, 'primaryKey'), renamesConstraints, comparison),
      ...memberChanges(pair, (table) => membersOfKind(table, 'unique'), renamesConstraints, comparison),
      ...memberChanges(pair, (table) => membersOfKind(table, 'index'), true, comparison),
    ]);
  }
}
