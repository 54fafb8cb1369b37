import { didYouMean } from '../support/suggest';
import { ConditionError, excerpt } from './condition-error';
import type { ColumnToken } from './token';

/** The table that a condition speaks of. */
export interface ConditionScope {
  /** A condition may call a column by its name or by its property. */
  readonly columns: readonly { readonly name: string; readonly property?: string }[];
  /** For a trigger's condition: what fires the trigger, which decides whether `NEW.` and `OLD.` exist. */
  readonly events?: readonly ('INSERT' | 'UPDATE' | 'DELETE' | 'TRUNCATE')[];
}

type Row = 'NEW' | 'OLD';

export interface ColumnReference {
  readonly row?: Row;
  /** The column's name, after its table's where the condition gave one. */
  readonly path: readonly string[];
}

const ROW_PREFIX = /^(NEW|OLD)\.(.+)$/is;

export function resolveColumn(token: ColumnToken, scope: ConditionScope | undefined): ColumnReference {
  const [, prefix, name = token.value] = ROW_PREFIX.exec(token.value) ?? [];
  const written = prefix?.toUpperCase() as Row | undefined;
  if (!scope) return { row: written, path: name.split('.') };
  if (!scope.events) return { path: [columnName(token.value, token, scope)] };
  const path = [columnName(name, token, scope)];
  return { row: rowOf(written, token, scope.events), path };
}

function columnName(written: string, token: ColumnToken, { columns }: ConditionScope): string {
  const column = columns.find(({ name }) => name === written) ?? columns.find(({ property }) => property === written);
  if (column) return column.name;
  const names = columns.flatMap(({ name, property }) => [name, property ?? name]);
  const advice = ROW_PREFIX.test(written)
    ? " NEW and OLD exist only in a trigger's condition."
    : didYouMean(written, names) || " To compare with text, write a parameter such as ':name'.";
  throw new ConditionError(token.position, 'a column of the table', excerpt(token.value), advice);
}

function rowOf(written: Row | undefined, token: ColumnToken, events: NonNullable<ConditionScope['events']>): Row {
  const rows: Row[] = [];
  if (events.every((event) => event === 'INSERT' || event === 'UPDATE')) rows.push('NEW');
  if (events.every((event) => event === 'DELETE' || event === 'UPDATE')) rows.push('OLD');
  const row = written ?? (rows.length === 1 ? rows[0] : undefined);
  if (row && rows.includes(row)) return row;
  const expected = rows.length > 0 ? `a column after ${rows.map((name) => `"${name}."`).join(' or ')}` : 'no column';
  const reach = ['no row that all its events share', `only the row ${rows.join()}`, 'both rows'][rows.length];
  const advice = ` A trigger on ${events.join(' or ')} has ${reach}.`;
  throw new ConditionError(token.position, expected, excerpt(token.value), advice);
}
