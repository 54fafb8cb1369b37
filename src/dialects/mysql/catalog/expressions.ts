import { isUtf8 } from 'node:buffer';
import { unwrap } from '../../../sql/expressions';
import { cutTokens, withoutQualifier } from '../../../sql/rewrite';
import { bare } from '../../../sql/tokens';
import type { Source } from './source';

const ESCAPES: Readonly<Record<string, string>> = { 0: '\0', b: '\b', n: '\n', r: '\r', t: '\t', Z: '\x1a' };

/** The marks that the server puts on a string to record the character set of the client that sent it. */
const CLIENT_CHARSETS: ReadonlySet<string> = new Set(['_utf8mb4', '_utf8mb3', '_utf8', '_latin1', '_ascii']);

export const STRING = String.raw`'(?:[^'\\]|\\[^]|'')*'`;

/** The value of a string literal. */
export function unquote(literal: string): string {
  return literal.slice(1, -1).replace(/''|\\([^])/g, (_, escaped?: string) => {
    return escaped === undefined ? "'" : (ESCAPES[escaped] ?? escaped);
  });
}

/** An expression of a check, a default, an index or a computed column, as SQL that can be run. */
export function expressionOf(stored: string, source: Source): string {
  const sql = source.mariadb ? stored : unescape(stored);
  return unwrap(withoutDatabase(withoutIntroducers(sql), source.database), 'mysql');
}

/** MySQL escapes the whole expression once more, and shows its UTF-8 bytes as if each were a character. */
function unescape(stored: string): string {
  const sql = stored.replace(/\\([^])/g, (_, escaped: string) => ESCAPES[escaped] ?? escaped);
  const bytes = Buffer.from(sql, 'latin1');
  return bytes.toString('latin1') === sql && isUtf8(bytes) ? bytes.toString() : sql;
}

export function withoutIntroducers(sql: string): string {
  if (!sql.includes("'")) return sql;
  return cutTokens(
    sql,
    'mysql',
    1,
    (token, around) => CLIENT_CHARSETS.has(bare(token)) && around.peek(1)?.kind === 'string',
  );
}

/** `names` are the database's objects: before any other name, the database's is an alias that is spelt like it. */
export function withoutDatabase(sql: string, database: string, names?: ReadonlySet<string>): string {
  if (!sql.includes(database)) return sql;
  return withoutQualifier(sql, 'mysql', database, (rest) => {
    const name = rest.next()?.value ?? '';
    return rest.sees('.', '(') !== undefined || (names?.has(name) ?? true);
  });
}

export function withoutDefiner(statement: string): string {
  return statement.replace(/ DEFINER=(?:`(?:[^`]|``)*`@?)+/, '');
}
