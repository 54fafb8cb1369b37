import type { Column } from '../../../../ingot/column';
import type { QualifiedName } from '../../../../ingot/ingot';
import { keysOf } from '../../../../ingot/keys';
import type { Check, Table } from '../../../../ingot/table';
import type { ChangeOf, Conversion } from '../../../../plan/change';
import { namesIn } from '../../../../sql/names';
import { renameInSql } from '../../../../sql/rewrite';
import { enclosed, stating, type PlannedStep } from '../../../shared/ddl/planned-step';
import { columnPath } from '../../../shared/ddl/render-context';
import { misfitMessage, rowGuard, valueMessage } from '../../../shared/ddl/standard-sql';
import { quoteName } from '../../quote';
import { formatType } from '../../schema/types';
import { misfitCondition } from './conversions';
import { castSettings } from './times';
import { familyOf } from './type-families';

// Nothing here can be rolled back, so the rows are asked before the first change. Where the server would round or fill
// in a zero without a word, they are asked again right before that statement: a run may resume hours later.

export function verifyColumn({ table, from, to, conversion, required }: ChangeOf<'verifyColumn'>): PlannedStep[] {
  return [
    ...(from && conversion && !to.computed ? misfitGuard(table, from, to, conversion) : []),
    ...(required ? [valueGuard(table, from, to)] : []),
  ];
}

export function misfitGuard(table: QualifiedName, from: Column, to: Column, conversion: Conversion): PlannedStep[] {
  const misfit = conversion.kind === 'cast' && misfitCondition(quoteName(from.name), from.type, to.type, conversion);
  if (!misfit) return [];
  const readsDates = familyOf(from.type) === 'text' && familyOf(to.type) === 'date';
  const message = misfitMessage(columnPath(table, from), formatType(to.type), readsDates);
  return stating(castSettings(from.type, to.type), [rowGuard(quoteName(table.name), misfit, message)]);
}

/** Without `from` the column is new, so no row has a value. */
export function valueGuard(table: QualifiedName, from: Column | undefined, to: Column): PlannedStep {
  return rowGuard(
    quoteName(table.name),
    from && `${quoteName(from.name)} IS NULL`,
    valueMessage(columnPath(table, from ?? to)),
  );
}

/** The server's own words for this would be "Data truncated". */
export function backfillGuard(table: QualifiedName, column: Column): PlannedStep {
  const message = `The backfill left rows without a value for ${columnPath(table, column)}. Fill them.`;
  return rowGuard(quoteName(table.name), `${quoteName(column.name)} IS NULL`, message);
}

/** Holds a converted copy to the keys and checks that its column will have, while the old values are still there. */
export function copyGuards(table: Table, column: string, copy: string): PlannedStep[] {
  const refuse = (name: string, condition: string): PlannedStep =>
    rowGuard(
      quoteName(table.name),
      condition,
      `The new values of ${columnPath(table, { name: column })} would violate ${name}. Correct them in its copy, ${copy}.`,
    );
  const keys = keysOf(table).filter(
    ({ unique, columns }) => unique && columns.includes(column) && !columns.includes(undefined),
  );
  const readsOnlyIt = ({ expression }: Check): boolean => {
    const names = namesIn(expression, 'mysql');
    return table.columns.every(({ name }) => names.has(name.toLowerCase()) === (name === column));
  };
  return [
    ...keys.map(({ object, columns }) => {
      const names = columns.map((name = '') => quoteName(name === column ? copy : name));
      const filled = names.map((name) => `${name} IS NOT NULL`).join(' AND ');
      return refuse(object.definition.name, `${filled} GROUP BY ${names.join(', ')} HAVING COUNT(*) > 1`);
    }),
    ...table.checks
      .filter(readsOnlyIt)
      .map(({ name, expression }) =>
        refuse(name, `NOT ${enclosed(renameInSql(expression, new Map([[column, copy]]), 'mysql'))}`),
      ),
  ];
}
