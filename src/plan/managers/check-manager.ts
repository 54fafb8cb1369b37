import { membersOfKind } from '../../ingot/objects';
import type { Change } from '../change';
import type { Comparison, Manager } from '../comparison';
import { memberChanges } from './members';

export class CheckManager implements Manager {
  changes(comparison: Comparison): Change[] {
    const { renamesConstraints } = comparison.rules.capabilities;
    return comparison.tables.flatMap((pair) =>
      memberChanges(pair, (table) => membersOfKind(table, 'check'), renamesConstraints, comparison),
    );
  }
}
