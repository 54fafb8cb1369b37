import { Cursor } from '../sql/cursor';
import type { Quoting } from '../sql/quoting';
import { bare, isName, type SqlToken } from '../sql/tokens';

/** What one server writes and another, or a person, leaves out. */
const OPTIONAL = [
  'using btree',
  'for each statement',
  'for statement',
  'not deferrable',
  'initially immediate',
  'or replace',
  'if not exists',
  ...'each as column function procedure ( ) , ; ='.split(' '),
];
const REST_OF_TYPE = ['varying', 'precision', 'with time zone', 'without time zone', '[ ]'];

/** A statement's words, literals and signs, without the casts, qualifiers and brackets that servers add. */
export function gistOf(tokens: readonly SqlToken[]): string[] {
  const cursor = new Cursor(tokens);
  const gist: string[] = [];
  while (!cursor.isDone) {
    if (cursor.take('::')) skipType(cursor);
    else if (!cursor.take(...OPTIONAL)) gist.push(...partsOf(cursor));
  }
  return gist;
}

/** The same for two statements that differ only in the order of their clauses. */
export function bagOf(gist: readonly string[]): string {
  return gist.toSorted().join('\0');
}

/** The lists of plain names in brackets, whose order matters. */
export function listsIn(sql: string, quoting: Quoting): string {
  const cursor = Cursor.over(sql, quoting);
  const lists: string[][] = [];
  while (!cursor.isDone) {
    const inside = cursor.skip().slice(1, -1);
    const isList = inside.length > 1 && inside.every((token, i) => (i % 2 ? bare(token) === ',' : isName(token)));
    if (isList) lists.push(inside.map(({ value }) => value));
  }
  return JSON.stringify(lists);
}

function skipType(cursor: Cursor): void {
  cursor.name();
  cursor.takeAll(...REST_OF_TYPE);
  if (cursor.sees('(')) cursor.skip();
  cursor.takeAll(...REST_OF_TYPE);
}

function partsOf(cursor: Cursor): string[] {
  let token = cursor.next();
  while (token && isName(token) && cursor.take('.')) token = cursor.next();
  const value = token?.value ?? '';
  // The server writes a negative number as a string.
  return /^-\d/.test(value) ? ['-', value.slice(1)] : [value];
}
