import type { EntityMetadata } from 'typeorm';
import type { QualifiedName, SqlObject } from '../../../ingot/ingot';
import { displayName } from '../../../ingot/names';
import type { Drafted, Origin } from '../../draft';
import type { Context } from './context';
import type { TypeOrmView } from './views';

/** A row of TypeORM's metadata table. */
interface Note {
  readonly origin: Origin;
  readonly type: 'VIEW' | 'MATERIALIZED_VIEW' | 'GENERATED_COLUMN';
  readonly relation: QualifiedName;
  readonly column?: string;
  readonly value: string;
}

/**
 * TypeORM does not read the SQL of a view or a computed column from the server, but from a table of its own. Without
 * these rows it would drop the column, or fail to create the view again.
 */
export function bookkeepingOf(
  tables: readonly EntityMetadata[],
  views: readonly TypeOrmView[],
  context: Context,
): Drafted<SqlObject>[] {
  const notes = [
    ...views.map(({ draft: view, expression }): Note => {
      const type = view.materialized ? 'MATERIALIZED_VIEW' : 'VIEW';
      return { origin: view.origin, type, relation: view, value: expression };
    }),
    ...tables.flatMap((entity) =>
      entity.columns.flatMap(({ asExpression: value, databaseName: column }): Note[] => {
        if (!value) return [];
        const [origin, relation] = [context.originOf(entity), context.nameOf(entity)];
        return [{ origin, type: 'GENERATED_COLUMN', relation, column, value }];
      }),
    ),
  ];
  const table = context.nameOf({ schema: context.settings.schema, tableName: context.source.metadataTableName });
  const [first] = notes;
  return first ? [tableFor(first.origin, table, context), ...notes.map((note) => rowFor(note, table, context))] : [];
}

// An adopted database may have the table already, and empty.
function tableFor(origin: Origin, table: QualifiedName, context: Context): Drafted<SqlObject> {
  const text = context.isPostgres ? 'varchar' : 'varchar(255)';
  const columns = [
    `${context.quoteName('type')} ${text} NOT NULL`,
    ...['database', 'schema', 'table', 'name'].map((name) => `${context.quoteName(name)} ${text}`),
    `${context.quoteName('value')} text`,
  ];
  return {
    origin,
    name: displayName(table),
    up: [`CREATE TABLE IF NOT EXISTS ${context.quoteTable(table)} (\n  ${columns.join(',\n  ')}\n)`],
    down: [`DROP TABLE IF EXISTS ${context.quoteTable(table)}`],
    bookkeeping: true,
  };
}

function rowFor(note: Note, table: QualifiedName, context: Context): Drafted<SqlObject> {
  const { origin, type, relation, column, value } = note;
  const { isPostgres, quoteName, quoteNames, quoteText } = context;
  const home = isPostgres ? 'current_schema()' : 'DATABASE()';
  const key = {
    type: quoteText(type),
    schema: relation.schema === undefined ? home : quoteText(relation.schema),
    ...(column !== undefined && { table: quoteText(relation.name) }),
    name: quoteText(column ?? relation.name),
  };
  const row = { ...key, ...(column !== undefined && isPostgres && { database: 'current_database()' }) };
  const [names, values] = [quoteNames([...Object.keys(row), 'value']), [...Object.values(row), quoteText(value)]];
  const matches = Object.entries(key).map(([name, sql]) => `${quoteName(name)} = ${sql}`);
  return {
    origin,
    name: `${table.name} of ${displayName(relation)}${column === undefined ? '' : `.${column}`}`,
    up: [`INSERT INTO ${context.quoteTable(table)} (${names})\nVALUES (${values.join(', ')})`],
    down: [`DELETE FROM ${context.quoteTable(table)}\nWHERE ${matches.join(' AND ')}`],
    dependsOn: [displayName(table)],
    bookkeeping: true,
  };
}
