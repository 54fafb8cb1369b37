import { nameKey } from '../../ingot/names';
import { membersOfKind } from '../../ingot/objects';
import type { ForeignKey } from '../../ingot/table';
import { keyBy } from '../../support/collections';
import type { Change } from '../change';
import type { Comparison, Manager } from '../comparison';
import type { ColumnPair, TablePair } from '../pairing/pairs';
import { memberChanges } from './members';

/** The foreign keys of every kind of relation, a junction's among them. */
export class ForeignKeysManager implements Manager {
  changes(comparison: Comparison): Change[] {
    const { tables, reversing, rules } = comparison;
    const byNewName = keyBy(reversing ? tables : [], ({ to }) => to && nameKey(to));
    return tables.flatMap((pair) =>
      memberChanges(
        pair,
        (table) => membersOfKind(table, 'foreignKey'),
        rules.capabilities.renamesConstraints,
        comparison,
      ).map((change) => {
        if (!reversing || change.kind !== 'create' || change.object.kind !== 'foreignKey') return change;
        const key = change.object.definition;
        return mayDangle(key, pair, byNewName.get(nameKey(key.references))) ? { ...change, unchecked: true } : change;
      }),
    );
  }
}

/** Whether a `down` brings the key back over rows that kept their values, while the other end lost its own. */
function mayDangle(key: ForeignKey, table: TablePair, target: TablePair | undefined): boolean {
  const own = columnsNamed(table, key.columns);
  if (!table.from || own.some((pair) => pair.startsEmpty && !pair.to?.default)) return false;
  return !target?.from || [...own, ...columnsNamed(target, key.referencedColumns)].some(lostItsValues);
}

function columnsNamed({ columns }: TablePair, names: readonly string[]): ColumnPair[] {
  return columns.filter(({ to }) => to && names.includes(to.name));
}

function lostItsValues({ from, to, conversion }: ColumnPair): boolean {
  return !to?.computed && (!from || from.computed !== undefined || conversion?.kind === 'discard');
}
