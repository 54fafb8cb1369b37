import { isName, tokenize, type Quoting } from './tokens';

/** Every name that the SQL may refer to, in lower case. Keywords are among them. */
export function namesIn(sql: string, quoting: Quoting): Set<string> {
  const names = tokenize(sql, quoting).filter(isName);
  return new Set(names.map((token) => token.value.toLowerCase()));
}

/** Replaces column names. A name before `(` or `.`, or after `::`, is a function's, a table's or a type's. */
export function renameInSql(sql: string, renames: ReadonlyMap<string, string>, quoting: Quoting): string {
  if (renames.size === 0) return sql;
  const mark = quoting === 'mysql' ? '`' : '"';
  const tokens = tokenize(sql, quoting);
  return tokens.reduceRight((text, token, position) => {
    const name = isName(token)
      ? (renames.get(token.value) ?? renames.get(sql.slice(token.start, token.end)))
      : undefined;
    const next = tokens[position + 1]?.value;
    if (name === undefined || next === '(' || next === '.' || tokens[position - 1]?.value === '::') return text;
    return text.slice(0, token.start) + mark + name.replaceAll(mark, mark + mark) + mark + text.slice(token.end);
  }, sql);
}

/** Equal for texts that differ only in spacing, comments, the case of keywords and the quoting of names. */
export function spellingOf(sql: string, quoting: Quoting): string {
  return JSON.stringify(tokenize(sql, quoting).map((token) => [isName(token) ? 'name' : token.kind, token.value]));
}
