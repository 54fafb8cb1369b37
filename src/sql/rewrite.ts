import { Cursor } from './cursor';
import { quotedName, type Quoting } from './quoting';
import { bare, isName, tokenize, type SqlToken } from './tokens';

/** Writes each name for which `successorOf` has another as that one, in quotes. */
export function replaceNames(
  sql: string,
  quoting: Quoting,
  successorOf: (token: SqlToken, position: number, tokens: readonly SqlToken[]) => string | undefined,
): string {
  return tokenize(sql, quoting).reduceRight((text, token, position, tokens) => {
    const name = isName(token) ? successorOf(token, position, tokens) : undefined;
    return name === undefined ? text : text.slice(0, token.start) + quotedName(name, quoting) + text.slice(token.end);
  }, sql);
}

/** Replaces column names. A name before `(` or `.`, or after `::`, is a function's, a table's or a type's. */
export function renameInSql(sql: string, renames: ReadonlyMap<string, string>, quoting: Quoting): string {
  if (renames.size === 0) return sql;
  return replaceNames(sql, quoting, ({ value, start, end }, position, tokens) => {
    const next = tokens[position + 1]?.value;
    if (next === '(' || next === '.' || tokens[position - 1]?.value === '::') return undefined;
    return renames.get(value) ?? renames.get(sql.slice(start, end));
  });
}

/** Cuts out each token that the test picks, with the text up to the token `span` places on. */
export function cutTokens(
  sql: string,
  quoting: Quoting,
  span: number,
  picks: (token: SqlToken, around: Cursor) => boolean,
): string {
  const tokens = tokenize(sql, quoting);
  let [kept, from] = ['', 0];
  tokens.forEach((token, i) => {
    if (token.start < from || !picks(token, new Cursor(tokens, i))) return;
    kept += sql.slice(from, token.start);
    from = tokens[i + span]?.start ?? sql.length;
  });
  return kept + sql.slice(from);
}

/** Cuts the qualifier off each dotted name that starts with it, where `applies` agrees. That gets a cursor past the dot. */
export function withoutQualifier(
  sql: string,
  quoting: Quoting,
  qualifier: string,
  applies: (rest: Cursor) => boolean = () => true,
): string {
  return cutTokens(sql, quoting, 2, (token, cursor) => {
    if (token.value !== qualifier || !isName(token) || bare(cursor.peek(-1)) === '.') return false;
    cursor.next();
    return cursor.take('.') !== undefined && applies(cursor);
  });
}
