import type { EntityMetadata } from 'typeorm';
import { designTypeOf } from '../../../loader/run/decorator-runtime';
import { UsageError } from '../../../support/errors';
import type { EntityClass } from '../../annotations';
import type { ColumnDraft, ViewDraft } from '../../draft';
import { sqlTypeFor } from '../declared-types';
import type { Context } from './context';
import { withValues } from './parameters';

export interface TypeOrmView {
  readonly draft: ViewDraft;
  /** The text by which TypeORM knows the view: it still has its parameters. */
  readonly expression: string;
}

export function draftView(entity: EntityMetadata, context: Context): TypeOrmView | undefined {
  const origin = context.originOf(entity);
  const query = context.report.attempt(origin, `view ${entity.tableName}`, () => queryOf(entity, context));
  if (!query) return undefined;
  const { materialized } = entity.tableMetadataArgs;
  if (materialized && !context.isPostgres) context.skip(origin, `view ${entity.tableName}`, '`materialized`');
  const draft: ViewDraft = {
    origin,
    sql: query.sql,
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
  return { draft, expression: query.expression };
}

function queryOf({ expression }: EntityMetadata, { source, dialect }: Context): { sql: string; expression: string } {
  if (!expression) throw new UsageError('it needs an `expression`, or `synchronize: false`.');
  if (typeof expression === 'string') return { sql: expression.trim(), expression: expression.trim() };
  const builder = expression(source);
  const text = builder.getQuery();
  return { sql: withValues(text, builder.getParameters?.() ?? {}, dialect), expression: text };
}
