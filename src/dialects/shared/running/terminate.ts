import type { Capabilities } from '../../../ingot/capabilities';
import { tokenize } from '../../../sql/tokens';

/** The statement with its delimiter, which a comment at its end must not swallow. */
export function terminate(statement: string, delimiter: string, quoting: Capabilities['quoting']): string {
  const sql = statement.trim();
  const last = tokenize(sql, quoting).at(-1);
  if (last?.kind === 'symbol' && last.value === delimiter) return sql;
  const apart = last?.end !== sql.length || sql.endsWith(';');
  return `${sql}${apart ? '\n' : ''}${delimiter}`;
}
