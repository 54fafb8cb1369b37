import { sameName } from '../../../ingot/names';
import { membersOfKind } from '../../../ingot/objects';
import type { Table } from '../../../ingot/table';
import type { ChangeOf } from '../../../plan/change';
import { block, statement, type PlannedStep } from '../../shared/ddl/planned-step';
import type { RenderContext } from '../../shared/ddl/render-context';
import { quoteName, quoteQualified } from '../quote';
import { commentOn } from './alter-table';
import { columnDefinition, withColumns } from './columns';
import { addConstraint, constraintDefinition, type Constraint } from './constraints';
import { createIndex } from './indexes';
import { createTrigger } from './triggers';

export function createTable(table: Table, context: RenderContext): PlannedStep[] {
  const all = (['primaryKey', 'unique', 'check', 'foreignKey'] as const).flatMap((kind) => membersOfKind(table, kind));
  const later = all.filter((constraint) => mustFollow(constraint, table));
  const items = [
    ...table.columns.map((column) => columnDefinition(table, column)),
    ...all
      .filter((constraint) => !later.includes(constraint))
      .map((constraint) => constraintDefinition(constraint).join(' ')),
  ];
  return [
    ...withColumns(table, table.columns, statement(`CREATE TABLE ${quoteQualified(table)} ${block(items)}`)),
    ...(table.comment === undefined ? [] : [commentOn(`TABLE ${quoteQualified(table)}`, table.comment)]),
    ...membersOfKind(table, 'index').flatMap((index) => createIndex(index, false, context)),
    ...later.flatMap((object) => addConstraint(object, { kind: 'create', object }, context)),
    ...membersOfKind(table, 'trigger').map(createTrigger),
  ];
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

/** A move to another schema, a new name, or both. `keyword` is TABLE or TYPE. */
export function relocate(keyword: string, { object, to }: ChangeOf<'rename'>, context: RenderContext): string[] {
  const from: { readonly schema?: string; readonly name: string } = object.definition;
  const moved = { schema: to.schema, name: from.name };
  return [
    ...(from.schema === to.schema
      ? []
      : [`ALTER ${keyword} ${quoteQualified(from)} SET SCHEMA ${quoteName(to.schema ?? context.defaultSchema)}`]),
    ...(from.name === to.name ? [] : [`ALTER ${keyword} ${quoteQualified(moved)} RENAME TO ${quoteName(to.name)}`]),
  ];
}
