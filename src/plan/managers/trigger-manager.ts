import { membersOfKind } from '../../ingot/objects';
import type { Change } from '../change';
import type { Comparison, Manager } from '../comparison';
import { memberChanges } from './members';

/** A trigger that differs in any way is made again. Its function, where it has one, is a routine like any other. */
export class TriggerManager implements Manager {
  changes(comparison: Comparison): Change[] {
    return comparison.tables.flatMap((pair) =>
      memberChanges(pair, (table) => membersOfKind(table, 'trigger'), false, comparison),
    );
  }
}
