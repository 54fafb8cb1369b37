import type { Capabilities } from './capabilities';
import { nameOf } from './names';
import type { ObjectOf } from './objects';
import type { Table } from './table';

/** A primary key, a unique constraint, or an index of whole columns over all rows: what can back a key. */
export interface Key {
  readonly object: ObjectOf<'primaryKey' | 'unique' | 'index'>;
  /** An index part that is no whole column is `undefined`. */
  readonly columns: readonly (string | undefined)[];
  readonly unique: boolean;
}

export function keysOf(owner: Table): Key[] {
  const table = nameOf(owner);
  const objects: Key['object'][] = [
    ...(owner.primaryKey ? [{ kind: 'primaryKey', table, definition: owner.primaryKey } as const] : []),
    ...owner.uniques.map((definition) => ({ kind: 'unique', table, definition }) as const),
    ...owner.indexes.map((definition) => ({ kind: 'index', table, definition }) as const),
  ];
  return objects.flatMap((object) => asKey(object) ?? []);
}

/** Of the primary key, the unique constraints and every index. */
export function indexNamesOf({ primaryKey, uniques, indexes }: Table): string[] {
  return [primaryKey ?? [], uniques, indexes].flat().map(({ name }) => name);
}

export function asKey(object: Key['object']): Key | undefined {
  if (object.kind !== 'index') return { object, columns: object.definition.columns, unique: true };
  const { parts, unique = false, where, method } = object.definition;
  if (where !== undefined || method === 'fulltext' || method === 'spatial') return undefined;
  return { object, unique, columns: parts.map((part) => (part.length === undefined ? part.column : undefined)) };
}

export function startsWith(key: Key, columns: readonly string[]): boolean {
  return columns.every((column, position) => key.columns[position] === column);
}

/** The keys that can serve as the index behind a foreign key on these columns. */
export function backingKeys(table: Table, columns: readonly string[], capabilities: Capabilities): Key[] {
  const descends = ({ object: { kind, definition } }: Key): boolean =>
    kind === 'index' && definition.parts.slice(0, columns.length).some(({ descending }) => descending);
  return keysOf(table).filter(
    (key) => startsWith(key, columns) && !(capabilities.foreignKeysNeedAscendingIndex && descends(key)),
  );
}

/** Whether the key is on exactly these columns, in any order. */
export function isOn(key: Key, columns: readonly string[]): boolean {
  return key.columns.length === columns.length && columns.every((column) => key.columns.includes(column));
}
