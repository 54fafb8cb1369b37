import type { Column } from '../../../ingot/column';
import type { QualifiedName } from '../../../ingot/ingot';
import type { ChangeOf, Conversion } from '../../../plan/change';
import { clauses, guard, type PlannedStep } from '../../planned-step';
import { columnPath } from '../../render-context';
import { misfitMessage } from '../../standard-sql';
import { quoteName } from '../quote';
import { misfitCondition } from './conversions';
import { formatType } from './type-rules';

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
  return misfit ? [guard(anyRow(table, misfit), misfitMessage(columnPath(table, from), formatType(to.type)))] : [];
}

/** Without `from` the column is new, so no row has a value. */
export function valueGuard(table: QualifiedName, from: Column | undefined, to: Column): PlannedStep {
  return guard(
    anyRow(table, from && `${quoteName(from.name)} IS NULL`),
    `${columnPath(table, from ?? to)} is required, but some rows have no value for it. Fill them, give it a default, or generate the migration with --backfill.`,
  );
}

/** The server's own words for this would be "Data truncated". */
export function backfillGuard(table: QualifiedName, column: Column): PlannedStep {
  return guard(
    anyRow(table, `${quoteName(column.name)} IS NULL`),
    `The backfill left rows without a value for ${columnPath(table, column)}. Fill them.`,
  );
}

function anyRow(table: QualifiedName, where?: string): string {
  return clauses(`SELECT 1 FROM ${quoteName(table.name)}`, where && `WHERE ${where}`, 'LIMIT 1');
}
