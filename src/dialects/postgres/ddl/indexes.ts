import type { QualifiedName } from '../../../ingot/ingot';
import { displayName } from '../../../ingot/names';
import type { ObjectOf } from '../../../ingot/objects';
import type { Index, IndexPart } from '../../../ingot/table';
import { hazards } from '../../../plan/hazard-texts';
import { clauses, enclosed, statement, words, type PlannedStep, type Risk } from '../../shared/ddl/planned-step';
import type { RenderContext } from '../../shared/ddl/render-context';
import { quoteName, quoteNames, quoteQualified } from '../quote';
import { commentOn } from './alter-table';

export function createIndex(object: ObjectOf<'index'>, violation: Risk, context: RenderContext): PlannedStep[] {
  const { table, definition } = object;
  const online = context.isOnline(table);
  const blocks = !online && hazards.scans(displayName(table), `builds index ${definition.name}`, true);
  const comment = definition.comment === undefined ? [] : [commentOn(`INDEX ${indexName(object)}`, definition.comment)];
  return [statement(indexStatement(table, definition, online), violation, blocks), ...comment];
}

export function dropIndex(object: ObjectOf<'index'>, context: RenderContext): PlannedStep[] {
  return [statement(words('DROP INDEX', context.isOnline(object.table) && 'CONCURRENTLY', indexName(object)))];
}

export function indexName({ table, definition }: ObjectOf<'index'>): string {
  return quoteQualified({ schema: table.schema, name: definition.name });
}

export function indexStatement(table: QualifiedName, index: Index, concurrently: boolean): string {
  const { name, unique, method, parts, include, nullsNotDistinct, storage, where } = index;
  return clauses(
    words('CREATE', unique && 'UNIQUE', 'INDEX', concurrently && 'CONCURRENTLY', quoteName(name)),
    words(`ON ${quoteQualified(table)}`, method && `USING ${method}`, `(${parts.map(partSql).join(', ')})`),
    include && `INCLUDE (${quoteNames(include)})`,
    nullsNotDistinct && 'NULLS NOT DISTINCT',
    storage && `WITH (${storage})`,
    where && `WHERE ${where}`,
  );
}

function partSql({ column, expression = '', collation, opclass, descending, nulls }: IndexPart): string {
  return words(
    column === undefined ? enclosed(expression) : quoteName(column),
    collation && `COLLATE ${quoteName(collation)}`,
    opclass,
    descending && 'DESC',
    nulls && `NULLS ${nulls}`,
  );
}
