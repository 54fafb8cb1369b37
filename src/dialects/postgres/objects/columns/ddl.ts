import type { Column, ColumnDefault, ColumnType } from '../../../../ingot/column';
import type { QualifiedName } from '../../../../ingot/ingot';
import { displayName } from '../../../../ingot/names';
import type { ChangeOf, Fill } from '../../../../plan/change';
import { hazards } from '../../../../plan/hazard-texts';
import { fillRisks } from '../../../shared/ddl/column-risks';
import type { DdlOf } from '../../../shared/ddl/object-ddl';
import { clauses, enclosed, noted, statement, words, type PlannedStep } from '../../../shared/ddl/planned-step';
import { lossOfColumn, renameRisk, RenderContext, requiredRisks } from '../../../shared/ddl/render-context';
import { isNumberText } from '../../../shared/ddl/standard-sql';
import { alterTable, commentOn } from '../../ddl/alter-table';
import { quoteBody, quoteName, quoteQualified, quoteText } from '../../quote';
import { formatType } from '../../schema/types';
import { castTo } from './conversions';
import { renameNotNulls } from './not-null-names';
import { Numbering } from './numbering';
import { familyOf, isNumeric } from './type-families';

// Any other call may be volatile, and then the server gives each row a value of its own.
const STABLE_CALLS = /\b(now|current_timestamp|current_time|localtimestamp|localtime|timezone|lower|upper)\s*\(/gi;

export const COLUMNS: DdlOf<'column'> = {
  rename(change) {
    const { table, definition } = change.object;
    const action = `RENAME COLUMN ${quoteName(definition.name)} TO ${quoteName(change.to.name)}`;
    return [alterTable(table, action, renameRisk(change)), ...renameNotNulls(change)];
  },
};

export function columnDefinition(table: QualifiedName, column: Column): string {
  const { name, type, nullable, computed } = column;
  const numbering = Numbering.of(table, column);
  return words(
    quoteName(name),
    numbering?.shorthand ?? formatType(type),
    collateClause(column),
    !nullable && 'NOT NULL',
    column.default && `DEFAULT ${defaultSql(column.default, type)}`,
    numbering?.clause,
    computed && `GENERATED ALWAYS AS ${enclosed(computed.expression)} ${computed.stored ? 'STORED' : 'VIRTUAL'}`,
  );
}

export function collateClause({ collation }: Column): string | undefined {
  return collation && `COLLATE ${quoteName(collation)}`;
}

export function defaultSql(value: ColumnDefault, type: ColumnType): string {
  if (value.kind === 'expression') return /^[\w.]+(\([^()]*\))?$/.test(value.sql) ? value.sql : enclosed(value.sql);
  const isBare = isNumeric(type)
    ? isNumberText(value.value)
    : type.name === 'boolean' && /^(true|false)$/.test(value.value);
  return isBare && !type.array ? value.value : quoteText(value.value);
}

export function columnComment(table: QualifiedName, { name, comment }: Column): PlannedStep {
  return commentOn(`COLUMN ${quoteQualified(table)}.${quoteName(name)}`, comment);
}

/** Surrounds the statement that defines the columns with what they need beside it. */
export function withColumns(table: QualifiedName, columns: readonly Column[], definition: PlannedStep): PlannedStep[] {
  const numberings = columns.flatMap((column) => Numbering.of(table, column)?.around ?? []);
  const isVirtual = columns.some(({ computed }) => computed?.stored === false);
  return [
    ...numberings.flatMap(({ before }) => before),
    ...noted(isVirtual ? 'A virtual column needs PostgreSQL 18.' : undefined, [definition]),
    ...numberings.flatMap(({ after }) => after),
    ...columns.filter(({ comment }) => comment !== undefined).map((column) => columnComment(table, column)),
  ];
}

export function addColumn(change: ChangeOf<'addColumn'>): PlannedStep[] {
  const { table, column, note } = change;
  const isVolatile =
    column.default?.kind === 'expression' && /\w\s*\(/.test(column.default.sql.replace(STABLE_CALLS, ''));
  const rewrites = isVolatile || column.generation !== undefined || column.computed?.stored === true;
  const risks = [...requiredRisks(change), rewrites && hazards.rewrites(displayName(table))];
  return noted(
    note,
    withColumns(table, [column], alterTable(table, `ADD COLUMN ${columnDefinition(table, column)}`, ...risks)),
  );
}

// The server is asked, and not a query, which row security may blind.
export function requireIfEmpty(table: QualifiedName, { name }: Column): PlannedStep[] {
  const { sql } = alterTable(table, `ALTER COLUMN ${quoteName(name)} SET NOT NULL`);
  return [statement(`DO ${quoteBody(`BEGIN\n  ${sql};\nEXCEPTION WHEN not_null_violation THEN NULL;\nEND`)}`)];
}

/** Only a stored column can lose its expression and keep its values. */
export function storeVirtual(table: QualifiedName, column: Column): PlannedStep[] {
  if (column.computed?.stored !== false) return [];
  const stored = columnDefinition(table, { ...column, computed: { ...column.computed, stored: true } });
  const actions = [`DROP COLUMN ${quoteName(column.name)},`, `ADD COLUMN ${stored}`];
  const step = alterTable(table, actions, hazards.rewrites(displayName(table), column.name));
  return noted('A virtual column has no values to keep until it is stored.', [
    step,
    ...(column.comment === undefined ? [] : [columnComment(table, column)]),
  ]);
}

export function dropColumn(change: ChangeOf<'dropColumn'>): PlannedStep[] {
  return [alterTable(change.table, `DROP COLUMN ${quoteName(change.column.name)}`, ...lossOfColumn(change))];
}

export function fillColumn(change: ChangeOf<'fillColumn'>, context: RenderContext): PlannedStep[] {
  const { table, column, fill, rows } = change;
  const update = statement(updateSql(quoteQualified(table), column, fill), ...fillRisks(change));
  return [...(rows.deferred && !context.isOnline(table) ? settleChecks() : []), update];
}

export function settleChecks(): PlannedStep[] {
  return noted('Checks that are still pending would forbid altering the table.', [
    statement('SET CONSTRAINTS ALL IMMEDIATE'),
  ]);
}

function updateSql(table: string, column: Column, fill: Fill): string {
  const name = quoteName(column.name);
  const set = (value: string): string => clauses(`UPDATE ${table}`, `SET ${name} = ${value}`, `WHERE ${name} IS NULL`);
  if (fill.kind === 'expression' && column.type.enum) return set(castTo(fill.sql, column.type));
  if (fill.kind === 'expression') return set(/--/.test(fill.sql) ? enclosed(fill.sql) : fill.sql);
  if (fill.kind === 'clear')
    return clauses(`UPDATE ${table}`, `SET ${name} = NULL`, `WHERE ${name} = ${quoteText(fill.value)}`);
  if (fill.kind === 'default') return set('DEFAULT');
  if (column.type.name === 'uuid') return set('gen_random_uuid()');
  const value =
    familyOf(column.type) === 'date'
      ? `DATE '1970-01-01' + numbered.n::integer`
      : `numbered.n::text::${formatType({ name: isNumeric(column.type) || column.type.name === 'bytea' ? column.type.name : 'text' })}`;
  return clauses(
    `UPDATE ${table} AS target SET ${name} = ${value}`,
    `FROM (SELECT ctid AS address, row_number() OVER () AS n FROM ${table}) AS numbered`,
    'WHERE target.ctid = numbered.address',
  );
}
