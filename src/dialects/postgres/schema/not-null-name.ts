import { POSTGRES } from '../capabilities';

const SUFFIX = '_not_null';

/** The name that PostgreSQL 18 gives a NOT NULL. To make it fit, the server shortens the longer of its two parts. */
export function notNullName(table: string, column: string): string {
  const room = POSTGRES.maxNameLength - '_'.length - SUFFIX.length;
  let [forTable, forColumn] = [Buffer.byteLength(table), Buffer.byteLength(column)];
  while (forTable + forColumn > room) {
    if (forTable > forColumn) forTable--;
    else forColumn--;
  }
  return `${clipped(table, forTable)}_${clipped(column, forColumn)}${SUFFIX}`;
}

/** Whether the server may have given this name: before a rename, to a parent table, or numbered to be unique. */
export function looksGiven(name: string): boolean {
  return /^.+_.+_not_null\d*$/s.test(name);
}

function clipped(name: string, bytes: number): string {
  const characters = [...name];
  while (Buffer.byteLength(characters.join('')) > bytes) characters.pop();
  return characters.join('');
}
