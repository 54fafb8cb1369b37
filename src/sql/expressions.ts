import { Cursor } from './cursor';
import type { Quoting } from './quoting';
import { bare, textOf } from './tokens';

/** Takes off the parentheses that enclose a whole expression. */
export function unwrap(sql: string, quoting: Quoting): string {
  if (!sql.startsWith('(')) return sql;
  const cursor = Cursor.over(sql, quoting);
  const isWhole = bare(cursor.skip().at(-1)) === ')' && cursor.isDone;
  return isWhole ? unwrap(sql.slice(1, -1).trim(), quoting) : sql;
}

/** The items of a list, split at the commas outside any brackets. */
export function listItems(sql: string, quoting: Quoting): string[] {
  const items = Cursor.over(sql, quoting).split(',');
  return items.map((item) => textOf(item, sql));
}
