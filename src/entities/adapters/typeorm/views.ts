import type { EntityMetadata } from 'typeorm';
import { designTypeOf } from '../../../loader/run/decorator-runtime';
import { UsageError } from '../../../support/errors';
import type { EntityClass } from '../../annotations';
import type { ColumnDraft, ViewDraft } from '../../draft';
import { sqlTypeFor } from '../declared-types';
import type { Context } from './context';

export function draftView(entity: EntityMetadata, context: Context): ViewDraft | undefined {
  const origin = context.originOf(entity);
  const sql = context.report.attempt(origin, `view ${entity.tableName}`, () => queryOf(entity, context));
  if (sql === undefined) return undefined;
  const { materialized } = entity.tableMetadataArgs;
  if (materialized && !context.isPostgres) context.skip(origin, `view ${entity.tableName}`, '`materialized`');
  return {
    origin,
    sql,
    ...context.nameOf(entity),
    className: entity.name,
    entity: typeof entity.target === 'function' ? (entity.target as EntityClass) : undefined,
    materialized: (materialized && context.isPostgres) || undefined,
    // A view's column says nothing of its type but what TypeScript does.
    columns: entity.columns.map(({ target, propertyName, databaseName }): ColumnDraft => {
      const declared = typeof target === 'function' ? designTypeOf(target.prototype, propertyName) : undefined;
      const name = sqlTypeFor(declared) ?? 'text';
      return { origin, name: databaseName, property: propertyName, type: { name } };
    }),
  };
}

/** The text by which TypeORM knows the view. */
function queryOf({ expression }: EntityMetadata, { source }: Context): string {
  if (!expression) throw new UsageError('it needs an `expression`, or `synchronize: false`.');
  return typeof expression === 'string' ? expression.trim() : expression(source).getQuery();
}
