import type { EntityMetadata } from 'typeorm';
import { designTypeOf } from '../../../loader/run/decorator-runtime';
import { UsageError } from '../../../support/errors';
import type { EntityClass } from '../../annotations';
import type { ColumnDraft, ViewDraft } from '../../draft';
import { sqlTypeFor } from '../declared-types';
import { clockParameters } from './clock-parameters';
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

function queryOf(entity: EntityMetadata, context: Context): { sql: string; expression: string } {
  const [{ expression }, { source, dialect }] = [entity, context];
  if (!expression) throw new UsageError('it needs an `expression`, or `synchronize: false`.');
  if (typeof expression === 'string') return { sql: expression.trim(), expression: expression.trim() };
  const builder = expression(source);
  const text = builder.getQuery();
  const given = builder.getParameters?.() ?? {};
  const relative = clockParameters(given, () => expression(source).getParameters(), dialect);
  for (const name of Object.keys(relative)) {
    const message = `view ${entity.tableName}: :${name} is computed from the clock, so it is written as an interval from the current time.`;
    context.report.warn(context.originOf(entity), message);
  }
  return { sql: withValues(text, { ...given, ...relative }, dialect), expression: text };
}
