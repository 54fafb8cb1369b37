import { breaksInsideQuotes } from './sql-layout';

// A statement of several lines is indented in its file, and reaches the server without that indentation.

/** Starts each line after a line break and the margin. A statement with a line break inside quotes stays as it is. */
export function indentSql(sql: string, margin: string): string | undefined {
  return breaksInsideQuotes(sql) || /^\s/.test(sql) ? undefined : `\n${sql}`.replace(/\n(?!\n)/g, `\n${margin}`);
}

/** The inverse of `indentSql`, for any statement that starts on a line of its own. */
export function dedentSql(sql: string): string {
  const margin = /^\n[ \t]+/.exec(sql)?.[0];
  return margin === undefined || breaksInsideQuotes(sql) ? sql : sql.replaceAll(margin, '\n').trim();
}
