import type { Capabilities } from '../../ingot/capabilities';
import type { Ingot } from '../../ingot/ingot';
import { displayName } from '../../ingot/names';
import { memberKey } from '../../ingot/object-keys';
import type { ForeignKey, Table } from '../../ingot/table';
import { Cursor } from '../../sql/cursor';
import { namesIn } from '../../sql/names';
import { readStatements } from '../../sql/read-statements';
import type { Slip } from './slip';

/** An index's columns, in order. An expression is `undefined`. */
type IndexedColumns = readonly (string | undefined)[];

/** A required column that the foreign key would set to NULL. */
export function nulledColumn({ columns, onDelete, onUpdate }: ForeignKey, table: Table): string | undefined {
  if (onDelete !== 'SET NULL' && onUpdate !== 'SET NULL') return undefined;
  return table.columns.find(({ name, nullable }) => !nullable && columns.includes(name))?.name;
}

export function setNullSlips(table: Table): Slip[] {
  return table.foreignKeys.flatMap((foreignKey) => {
    const column = nulledColumn(foreignKey, table);
    if (column === undefined) return [];
    const action = foreignKey.onDelete === 'SET NULL' ? 'deleting' : 'changing the key of';
    return {
      key: memberKey('foreignKey', table, foreignKey.name),
      causes: [memberKey('column', table, column)],
      message: `${displayName(table)}.${column} is required, but its foreign key says SET NULL, so ${action} a row that it refers to will fail. Make it nullable, or choose another action.`,
    };
  });
}

/** `declaresIndexes`: whether the table's entity, if it has one, could declare an index. */
export function unindexedSlips(
  ingot: Ingot,
  capabilities: Capabilities,
  declaresIndexes: (table: Table) => boolean,
): Slip[] {
  if (capabilities.foreignKeysNeedIndex) return [];
  const inSql = indexesInSql(ingot, capabilities);
  return ingot.tables.flatMap((table) =>
    table.foreignKeys.flatMap(({ name, columns, references }) => {
      const indexes = [
        ...[table.primaryKey ?? [], table.uniques].flat().map((key) => key.columns),
        ...table.indexes
          .filter(({ where }) => where === undefined || skipsOnlyNulls(where, columns, capabilities))
          .map(({ parts }) => parts.map(({ column }) => column)),
        ...inSql.flatMap((index) => (index.table === table.name ? [index.columns] : [])),
      ];
      if (indexes.some((index) => serves(index, columns)) || !declaresIndexes(table)) return [];
      return {
        key: memberKey('foreignKey', table, name),
        message: `the foreign key on ${displayName(table)} (${columns.join(', ')}) has no index, so each delete from ${displayName(references)} scans ${displayName(table)}. Add an index.`,
      };
    }),
  );
}

function serves(index: IndexedColumns, columns: readonly string[]): boolean {
  return index.slice(0, columns.length).every((column) => column !== undefined && columns.includes(column));
}

function skipsOnlyNulls(where: string, columns: readonly string[], { quoting }: Capabilities): boolean {
  const names = namesIn(where, quoting);
  const allowed = new Set(['is', 'not', 'null', 'and', ...columns.map((column) => column.toLowerCase())]);
  return names.has('not') && names.has('null') && [...names].every((name) => allowed.has(name));
}

function indexesInSql({ sqlObjects }: Ingot, { quoting }: Capabilities): { table?: string; columns: IndexedColumns }[] {
  const statements = sqlObjects.flatMap(({ up }) => up.flatMap((sql) => readStatements(sql, quoting)));
  return statements.flatMap(({ verb, kind, rest }) => {
    const cursor = new Cursor(rest);
    if (verb !== 'create' || kind !== 'index' || !cursor.take('on only', 'on')) return [];
    const table = cursor.name().at(-1)?.value;
    if (cursor.take('using')) cursor.next();
    return { table, columns: new Cursor(cursor.skip().slice(1, -1)).split(',').map(([first]) => first?.value) };
  });
}
