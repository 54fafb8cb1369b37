import { displayName } from '../../../ingot/names';
import { describeObject, type ObjectOf } from '../../../ingot/objects';
import type { IndexPart } from '../../../ingot/table';
import type { ChangeOf } from '../../../plan/change';
import { hazards } from '../../../plan/hazard-texts';
import { enclosed, noted, statement, words, type PlannedStep } from '../../shared/ddl/planned-step';
import type { RenderContext } from '../../shared/ddl/render-context';
import { referentialActions } from '../../shared/ddl/standard-sql';
import { quoteName, quoteNames, quoteText } from '../quote';
import { alterTable, lockNone } from './alter-table';

/** Whatever is a clause of CREATE TABLE and ALTER TABLE here, which indexes are too. */
export type Constraint = ObjectOf<'primaryKey' | 'unique' | 'index' | 'check' | 'foreignKey'>;

export function keyDefinition({ kind, definition }: Constraint): string {
  const name = quoteName(definition.name);
  switch (kind) {
    case 'primaryKey':
      return `PRIMARY KEY (${quoteNames(definition.columns)})`;
    case 'unique':
      return `UNIQUE INDEX ${name} (${quoteNames(definition.columns)})`;
    case 'index': {
      const { unique, method, parts, comment } = definition;
      return words(
        unique && 'UNIQUE',
        (method === 'fulltext' || method === 'spatial') && method.toUpperCase(),
        `INDEX ${name} (${parts.map(partSql).join(', ')})`,
        (method === 'hash' || method === 'btree') && `USING ${method.toUpperCase()}`,
        comment !== undefined && `COMMENT ${quoteText(comment)}`,
      );
    }
    case 'check':
      return `CONSTRAINT ${name} CHECK ${enclosed(definition.expression)}`;
    case 'foreignKey': {
      const { schema, name: table } = definition.references;
      const target = `${schema === undefined ? '' : `${quoteName(schema)}.`}${quoteName(table)} (${quoteNames(definition.referencedColumns)})`;
      return words(
        `CONSTRAINT ${name} FOREIGN KEY (${quoteNames(definition.columns)}) REFERENCES ${target}`,
        referentialActions(definition),
      );
    }
  }
}

function partSql({ column, expression = '', length, descending }: IndexPart): string {
  return words(
    column === undefined ? enclosed(expression) : `${quoteName(column)}${length ? `(${length})` : ''}`,
    descending && 'DESC',
  );
}

export function addConstraint(
  constraint: Constraint,
  change: ChangeOf<'create'>,
  context: RenderContext,
): PlannedStep[] {
  const { table, kind, definition } = constraint;
  const add = `ADD ${keyDefinition(constraint)}`;
  if (change.unchecked) {
    return noted('What the rows referred to is gone, so the key holds for new rows only.', [
      statement('SET foreign_key_checks = 0'),
      alterTable(table, [add]),
      statement('SET foreign_key_checks = 1'),
    ]);
  }
  const isInnoDb = context.versionsOf(table).every(({ engine }) => engine === undefined);
  const blocks =
    !isInnoDb || (kind === 'index' ? definition.method !== undefined : kind === 'check' || kind === 'foreignKey');
  const scan = hazards.scans(displayName(table), `adds ${describeObject(constraint)}`, false);
  return [alterTable(table, [add, !blocks && lockNone(table, context)], context.violation(change), blocks && scan)];
}

export function dropConstraint({ table, kind, definition }: Constraint, context: RenderContext): PlannedStep[] {
  const name = quoteName(definition.name);
  switch (kind) {
    case 'primaryKey':
      return [alterTable(table, ['DROP PRIMARY KEY'], hazards.rewrites(displayName(table)))];
    case 'unique':
    case 'index': {
      // In a table without a primary key, a unique index may be what holds the rows.
      const mayHoldRows = kind === 'unique' || definition.unique;
      return [alterTable(table, [`DROP INDEX ${name}`, !mayHoldRows && lockNone(table, context)])];
    }
    case 'check':
      return [alterTable(table, [`DROP CONSTRAINT ${name}`])];
    case 'foreignKey':
      return [alterTable(table, [`DROP FOREIGN KEY ${name}`])];
  }
}
