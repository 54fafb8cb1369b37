/** A statement as a catalog gives it back. */
export function withoutSemicolon(sql: string): string {
  let text = sql.trim();
  while (text.endsWith(';')) text = text.slice(0, -1).trimEnd();
  return text;
}
