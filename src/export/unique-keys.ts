import type { ForeignKey, Table } from '../ingot/table';

/** Each list of columns in which no two rows of the table agree. */
export function uniqueKeysOf({ primaryKey, uniques, indexes }: Table): (readonly string[])[] {
  const indexed = indexes
    .filter(({ unique, where, parts }) => unique && where === undefined && parts.every((part) => part.column))
    .map(({ parts }) => parts.flatMap((part) => part.column ?? []));
  return [...(primaryKey ? [primaryKey.columns] : []), ...uniques.map(({ columns }) => columns), ...indexed];
}

/** Whether at most one row of the table can refer to any one row through its foreign key. */
export function isOneToOne(key: ForeignKey, table: Table): boolean {
  return uniqueKeysOf(table).some((columns) => columns.every((column) => key.columns.includes(column)));
}
