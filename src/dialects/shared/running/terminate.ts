import type { Quoting } from '../../../sql/quoting';
import { bare, tokenize } from '../../../sql/tokens';

/** The statement with its delimiter, which a comment at its end must not swallow. */
export function terminate(statement: string, delimiter: string, quoting: Quoting): string {
  const sql = statement.trim();
  const last = tokenize(sql, quoting).at(-1);
  if (bare(last) === delimiter) return sql;
  const apart = last?.end !== sql.length || sql.endsWith(';');
  return `${sql}${apart ? '\n' : ''}${delimiter}`;
}
