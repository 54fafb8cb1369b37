import { sameName } from '../../../../ingot/names';
import type { ObjectOf } from '../../../../ingot/objects';
import { keyAddedBy } from '../../../../plan/order/primary-keys';
import type { PlannedStep, Rendered } from '../../../shared/ddl/planned-step';
import { alterTable } from '../../ddl/alter-table';
import { quoteName } from '../../quote';
import { keyDefinition } from './ddl';

type Key = ObjectOf<'primaryKey'>;

/** Drops a primary key in the statement that adds the next, since `sql_require_primary_key` allows no moment between. */
export function joinKeySwaps(rendered: readonly Rendered[]): PlannedStep[] {
  const all = rendered.map(({ steps }) => [...steps]);
  for (const [start, { change }] of rendered.entries()) {
    if (change.kind !== 'drop' || change.object.kind !== 'primaryKey') continue;
    const { table } = change.object;
    const keys = rendered.map((other, at) => (at > start ? keyAddedBy(other.change) : undefined));
    const end = keys.findIndex((key) => key !== undefined && sameName(key.table, table));
    const [key, adding] = [keys[end], all[end]];
    if (!key || !adding) continue;

    if (end === start + 1) {
      const at = adding.findLastIndex(({ kind, sql }) => kind === 'sql' && sql.startsWith(headOf(key)));
      adding.splice(at, 1, ...adding.slice(at, at + 1).map((step) => withActions(step, key)));
      all[start] = [];
    } else if (change.restored && rendered[end]?.change.kind === 'create') {
      // The key only makes way for a converted copy of its column, which one statement puts in that column's place.
      const swaps = all
        .slice(start + 1, end)
        .flat()
        .filter((step) => replacesColumn(step, key));
      const [swap] = swaps;
      if (!swap || swaps.length > 1) continue;
      const risks = [swap, ...adding].flatMap((step) => (step.kind === 'sql' ? step.hazards : []));
      const joined = { ...withActions(swap, key, `ADD ${keyDefinition(key)}`), hazards: risks };
      for (const steps of all) if (steps.includes(swap)) steps[steps.indexOf(swap)] = joined;
      all[start] = all[end] = [];
    }
  }
  return all.flat();
}

function headOf({ table }: Key): string {
  return `ALTER TABLE ${quoteName(table.name)}`;
}

function actionsOf({ sql }: PlannedStep, key: Key): string {
  return sql.startsWith(headOf(key)) ? sql.slice(headOf(key).length).trimStart() : '';
}

function replacesColumn(step: PlannedStep, key: Key): boolean {
  return key.definition.columns.some((name) => actionsOf(step, key).startsWith(`DROP COLUMN ${quoteName(name)},`));
}

function withActions(step: PlannedStep, key: Key, last?: string): PlannedStep {
  return { ...step, sql: alterTable(key.table, ['DROP PRIMARY KEY', actionsOf(step, key), last]).sql };
}
