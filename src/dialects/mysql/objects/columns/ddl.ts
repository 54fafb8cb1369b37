import type { Column, ColumnDefault, ColumnType } from '../../../../ingot/column';
import type { QualifiedName } from '../../../../ingot/ingot';
import { displayName } from '../../../../ingot/names';
import type { ChangeOf, Fill, NumberingKey, RowUpdate } from '../../../../plan/change';
import { hazards } from '../../../../plan/hazard-texts';
import { fillRisks } from '../../../shared/ddl/column-risks';
import type { DdlOf } from '../../../shared/ddl/object-ddl';
import { clauses, enclosed, noted, statement, words, type PlannedStep } from '../../../shared/ddl/planned-step';
import { lossOfColumn, renameRisk, RenderContext, requiredRisks } from '../../../shared/ddl/render-context';
import { isNumberText } from '../../../shared/ddl/standard-sql';
import { alterTable, lockNone } from '../../ddl/alter-table';
import { quoteName, quoteText } from '../../quote';
import { formatType } from '../../schema/types';
import { keyDefinition } from '../constraints/ddl';
import { assignmentOf } from './assignments';
import { backfillGuard, valueGuard } from './guards';
import { familyOf, isNumeric } from './type-families';

export const COLUMNS: DdlOf<'column'> = {
  rename(change, { dialect }) {
    const { table, definition } = change.object;
    const from = quoteName(definition.name);
    // MariaDB names the check behind a JSON column after the column, and renames it only if the column is restated.
    const restate = dialect.name === 'mariadb' && definition.type.name === 'json' && !definition.computed;
    const action = restate
      ? `CHANGE ${from} ${columnDefinition({ ...definition, name: change.to.name })}`
      : `RENAME COLUMN ${from} TO ${quoteName(change.to.name)}`;
    return [alterTable(table, [action], renameRisk(change))];
  },
};

export function columnDefinition(column: Column): string {
  const { name, type, nullable, computed, generation, onUpdate, comment } = column;
  return words(
    quoteName(name),
    formatType(type),
    collationClauses(column),
    computed && `GENERATED ALWAYS AS ${enclosed(computed.expression)} ${computed.stored ? 'STORED' : 'VIRTUAL'}`,
    // On some servers a timestamp is required unless it says otherwise.
    nullable ? type.name === 'timestamp' && !computed && 'NULL' : 'NOT NULL',
    column.default && `DEFAULT ${defaultSql(column.default, type)}`,
    onUpdate && `ON UPDATE ${onUpdate}`,
    generation && 'AUTO_INCREMENT',
    comment !== undefined && `COMMENT ${quoteText(comment)}`,
  );
}

export function collationClauses({ charset, collation }: Pick<Column, 'charset' | 'collation'>): string {
  const word = (name: string): string => (/^\w+$/.test(name) ? name : quoteText(name));
  return words(charset && `CHARACTER SET ${word(charset)}`, collation && `COLLATE ${word(collation)}`);
}

function defaultSql(value: ColumnDefault, type: ColumnType): string {
  if (value.kind === 'expression') return isBare(value.sql, type) ? value.sql : enclosed(value.sql);
  // MySQL takes a default for these types only as an expression.
  return /text$|blob$|^json$/.test(type.name) ? `(${quoteText(value.value)})` : literalSql(value.value, type);
}

function isBare(sql: string, { name }: ColumnType): boolean {
  if (/^([bx]'[\da-f]*'|0[bx][\da-f]+)$/i.test(sql)) return !name.endsWith('blob');
  return /^current_timestamp(\(\d?\))?$/i.test(sql) && (name === 'datetime' || name === 'timestamp');
}

export function literalSql(value: string, type: ColumnType): string {
  return isNumeric(type) && isNumberText(value) ? value : quoteText(value);
}

export function addColumn(change: ChangeOf<'addColumn'>, context: RenderContext): PlannedStep[] {
  const { table, column, note, key } = change;
  const hasExpression = column.default !== undefined && defaultSql(column.default, column.type).startsWith('(');
  const copies = column.computed?.stored === true || hasExpression || key !== undefined;
  const isSimple = !copies && !column.computed && column.type.name !== 'json' && familyOf(column.type) !== 'spatial';
  const actions = [
    `ADD COLUMN ${columnDefinition(column)}`,
    ...numberingActions(column, key),
    isSimple && lockNone(table, context),
  ];
  const risks = requiredRisks(change);
  return [
    ...(risks.length > 0 && context.isPastGuards ? [valueGuard(table, undefined, column)] : []),
    ...noted(note, [alterTable(table, actions, ...risks, copies && hazards.rewrites(displayName(table)))]),
  ];
}

export function requireIfEmpty(table: QualifiedName, column: Column): PlannedStep[] {
  const { sql } = alterTable(table, [`MODIFY ${columnDefinition({ ...column, nullable: false })}`]);
  const choice = clauses(
    `SET @statement = IF(EXISTS (SELECT 1 FROM ${quoteName(table.name)}), 'DO 0',`,
    `${quoteText(sql)})`,
  );
  return [choice, 'PREPARE requiring FROM @statement', 'EXECUTE requiring'].map((each) => statement(each));
}

/** What has to be in the statement that starts or changes a column's numbering. */
export function numberingActions(
  { generation }: Column,
  key: NumberingKey | undefined,
): (string | false | undefined)[] {
  const start = generation?.kind === 'autoIncrement' && generation.start;
  return [key && `ADD ${keyDefinition(key)}`, start && `AUTO_INCREMENT = ${start}`];
}

export function dropColumn(change: ChangeOf<'dropColumn'>, context: RenderContext): PlannedStep[] {
  const { table, column } = change;
  return [
    alterTable(table, [`DROP COLUMN ${quoteName(column.name)}`, lockNone(table, context)], ...lossOfColumn(change)),
  ];
}

export function fillColumn(change: ChangeOf<'fillColumn'>, context: RenderContext): PlannedStep[] {
  const { table, column, fill, rows, required } = change;
  const where = `${quoteName(column.name)} ${fill.kind === 'clear' ? `= ${quoteText(fill.value)}` : 'IS NULL'}`;
  const update = (value: string): PlannedStep =>
    statement(updateSql(table, column.name, value, rows, where), ...fillRisks(change));
  if (fill.kind !== 'expression')
    return [...(fill.kind === 'distinct' ? [statement('SET @row_number = 0')] : []), update(valueOf(fill, column))];
  const { value, guards } = assignmentOf(fill.sql, table, column, context, where);
  return [...guards, update(value), ...(required ? [backfillGuard(table, column)] : [])];
}

function valueOf(fill: Exclude<Fill, { readonly kind: 'expression' }>, column: Column): string {
  if (fill.kind === 'clear') return 'NULL';
  if (fill.kind === 'default') return column.default ? defaultSql(column.default, column.type) : 'NULL';
  const next = '(@row_number := @row_number + 1)';
  if (column.type.name === 'uuid') return 'UUID()';
  return familyOf(column.type) === 'date'
    ? `DATE '1970-01-02' + INTERVAL ${next} ${column.type.name === 'date' ? 'DAY' : 'SECOND'}`
    : next;
}

export function updateSql(
  table: QualifiedName,
  column: string,
  value: string,
  { pinned }: RowUpdate,
  where?: string,
): string {
  const kept = pinned.filter((name) => name !== column).map((name) => `${quoteName(name)} = ${quoteName(name)}`);
  return clauses(
    `UPDATE ${quoteName(table.name)}`,
    `SET ${[`${quoteName(column)} = ${value}`, ...kept].join(', ')}`,
    where && `WHERE ${where}`,
  );
}
