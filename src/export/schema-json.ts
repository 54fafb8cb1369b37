import type { Column, ColumnType } from '../ingot/column';
import type { Ingot } from '../ingot/ingot';
import type { ForeignKey, Index, Table, Unique } from '../ingot/table';
import { literalOf } from './edm';

/** The document of `--format json`. Every field is always there, with null for none. */
export function schemaJson(name: string, { tables }: Ingot, formatType: (type: ColumnType) => string): object {
  return {
    name,
    tables: tables.map((table) => ({
      name: table.name,
      schema: table.schema ?? null,
      mapTo: (!table.junction && table.className) || table.name,
      columns: table.columns.map((column) => columnJson(column, table, formatType(column.type))),
      foreignKeys: table.foreignKeys.map(foreignKeyJson),
      indexes: [...table.uniques.map(asIndex), ...table.indexes].map(indexJson),
    })),
  };
}

function columnJson(column: Column, { primaryKey, junction }: Table, columnType: string): object {
  const given = column.default;
  return {
    name: column.name,
    mapTo: (!junction && column.property) || column.name,
    dataType: column.type.name,
    columnType,
    isNullable: column.nullable,
    maxLength: column.type.length ?? null,
    isPrimary: primaryKey?.columns.includes(column.name) ?? false,
    defaultValue: given?.kind === 'expression' ? (literalOf(given) ?? given.sql) : (given?.value ?? null),
  };
}

function foreignKeyJson(key: ForeignKey): object {
  return {
    name: key.name,
    columns: key.columns,
    referencedTable: key.references.name,
    referencedSchema: key.references.schema ?? null,
    referencedColumns: key.referencedColumns,
    onDelete: key.onDelete ?? 'NO ACTION',
    onUpdate: key.onUpdate ?? 'NO ACTION',
  };
}

// Some engines know a unique constraint only as an index, so all list it as one.
function asIndex({ name, columns }: Unique): Index {
  return { name, parts: columns.map((column) => ({ column })), unique: true };
}

function indexJson({ name, parts, unique, method, where }: Index): object {
  return {
    name,
    columns: parts.map(({ column, expression }) => column ?? expression),
    isUnique: unique ?? false,
    method: method ?? 'btree',
    condition: where ?? null,
  };
}
