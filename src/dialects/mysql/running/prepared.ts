import { Cursor } from '../../../sql/cursor';
import { readStatements } from '../../../sql/read-statements';
import { bare, type SqlToken } from '../../../sql/tokens';

/** What a step does with prepared statements. `text` is the expression that gives a statement's SQL. */
export type PreparedUse =
  | { readonly kind: 'prepare'; readonly name: string; readonly text: string }
  | { readonly kind: 'execute' | 'deallocate'; readonly name: string }
  | { readonly kind: 'immediate'; readonly text: string }
  /** It prepares among other statements. */
  | { readonly kind: 'script' };

export function preparedUse(sql: string): PreparedUse | undefined {
  if (!/prepare|execute/i.test(sql)) return undefined;
  const statements = readStatements(sql, 'mysql');
  const cursor = new Cursor(statements.length === 1 ? (statements[0]?.tokens ?? []) : []);
  const has = (word: string): boolean => statements.some(({ tokens }) => tokens.some((token) => bare(token) === word));
  const verb = cursor.take('prepare', 'deallocate prepare', 'drop prepare', 'execute');
  if (verb === undefined) return has('prepare') ? { kind: 'script' } : undefined;

  const name = cursor.name()[0]?.value.toLowerCase() ?? '';
  if (verb === 'prepare')
    return cursor.take('from') ? { kind: 'prepare', name, text: uncommented(cursor.rest, sql) } : undefined;
  if (verb !== 'execute') return { kind: 'deallocate', name };
  if (cursor.isDone) return { kind: 'execute', name };
  return has('using') ? undefined : { kind: 'immediate', text: uncommented(cursor.rest, sql) };
}

/** Without the comments, since an executable one may be open at either end. */
function uncommented(tokens: readonly SqlToken[], sql: string): string {
  const spaced = tokens.map(({ start, end }, i) => (tokens[i - 1]?.end === start ? '' : ' ') + sql.slice(start, end));
  return spaced.join('').trimStart();
}
