import { sameName } from '../../../../ingot/names';
import { membersBesides, membersOfKind } from '../../../../ingot/objects';
import type { Table, TableHead } from '../../../../ingot/table';
import type { ChangeOf, PlainObject } from '../../../../plan/change';
import type { DdlOf } from '../../../shared/ddl/object-ddl';
import { block, statement, words, type PlannedStep } from '../../../shared/ddl/planned-step';
import { lossOfTable, renameRisk } from '../../../shared/ddl/render-context';
import { commentOn, relocate } from '../../ddl/alter-table';
import { quoteQualified } from '../../quote';
import { columnDefinition, withColumns } from '../columns/ddl';
import { renameNotNulls } from '../columns/not-null-names';
import { CONSTRAINT_KINDS, constraintDefinition, type Constraint } from '../constraints/ddl';
import { createPartitions } from '../partitions/ddl';
import { alterStorage } from './storage';

export const TABLES: DdlOf<'table'> = {
  rename: (change) => [
    ...relocate('TABLE', change).map((sql, position) => statement(sql, position === 0 && renameRisk(change))),
    ...renameNotNulls(change),
  ],
};

/** `create` makes a member that the statement has no clause for. */
export function createTable(table: Table, create: (member: PlainObject) => PlannedStep[]): PlannedStep[] {
  const constraints = CONSTRAINT_KINDS.flatMap((kind) => membersOfKind(table, kind));
  const later = constraints.filter((constraint) => mustFollow(constraint, table));
  const items = [
    ...table.columns.map((column) => columnDefinition(table, column)),
    ...constraints
      .filter((constraint) => !later.includes(constraint))
      .map((constraint) => constraintDefinition(constraint).join(' ')),
  ];
  const others = membersBesides(table, ['column', 'index', 'partition', ...CONSTRAINT_KINDS]);
  return [
    ...withColumns(
      table,
      table.columns,
      statement(
        words(
          `CREATE TABLE ${quoteQualified(table)} ${block(items)}`,
          table.partitionBy && `PARTITION BY ${table.partitionBy}`,
          table.storage && `WITH (${table.storage})`,
        ),
      ),
    ),
    ...(table.comment === undefined ? [] : [commentOnTable(table)]),
    ...createPartitions(table),
    ...[...membersOfKind(table, 'index'), ...later, ...others].flatMap(create),
  ];
}

export function dropTable({ table }: ChangeOf<'dropTable'>): PlannedStep[] {
  return [statement(`DROP TABLE ${quoteQualified(table)}`, ...lossOfTable(table))];
}

export function alterOptions({ from, to }: ChangeOf<'alterTable'>): PlannedStep[] {
  return [...(from.comment === to.comment ? [] : [commentOnTable(to)]), ...alterStorage(to, from.storage, to.storage)];
}

function commentOnTable(table: TableHead): PlannedStep {
  return commentOn(`TABLE ${quoteQualified(table)}`, table.comment);
}

function mustFollow({ kind, definition }: Constraint, table: Table): boolean {
  // A key to the table itself may rest on a unique index, which cannot be part of the statement.
  if (kind === 'foreignKey')
    return sameName(definition.references, table) && table.indexes.some(({ unique }) => unique);
  // Within one statement, the server silently merges keys that are on the same columns.
  const first =
    kind === 'unique' &&
    [table.primaryKey, ...table.uniques].find((key) => key?.columns.join() === definition.columns.join());
  return first !== false && first !== definition;
}
