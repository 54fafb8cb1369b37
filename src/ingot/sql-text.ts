import type { Capabilities } from './capabilities';

type Quoting = Capabilities['quoting'];

/** Enough of SQL's lexical grammar to tell names from strings and comments. Nothing here parses or splits SQL. */
export interface SqlToken {
  readonly kind: 'word' | 'quotedName' | 'string' | 'symbol';
  /** A word in lower case; a quoted name or a string without its quotes; a number or a sign as written. */
  readonly value: string;
  readonly start: number;
  readonly end: number;
}

const WORD = String.raw`(?<word>[\p{L}_][\p{L}\p{M}\p{N}_$]*)`;
const SYMBOL = String.raw`\d+(?:\.\d+)?(?:[eE][+-]?\d+)?|::|\|\||\S`;
const BLOCK_COMMENT = String.raw`/\*[^]*?\*/`;

const PATTERNS: Readonly<Record<Quoting, RegExp>> = {
  standard: anyOf(
    String.raw`(?<comment>--.*|${BLOCK_COMMENT})`,
    String.raw`[eE]'(?<escaped>(?:[^'\\]|\\[^]|'')*)'`,
    String.raw`'(?<string>(?:[^']|'')*)'`,
    String.raw`(?<tag>\$(?:[\p{L}_][\p{L}\p{N}_]*)?\$)(?<body>[^]*?)\k<tag>`,
    String.raw`"(?<name>(?:[^"]|"")*)"`,
  ),
  mysql: anyOf(
    String.raw`(?<comment>--(?=\s).*|#.*|${BLOCK_COMMENT})`,
    String.raw`'(?<escaped>(?:[^'\\]|\\[^]|'')*)'`,
    String.raw`"(?<body>(?:[^"\\]|\\[^]|"")*)"`,
    '`(?<name>(?:[^`]|``)*)`',
  ),
};

function anyOf(...quoted: string[]): RegExp {
  return new RegExp([...quoted, WORD, SYMBOL].join('|'), 'gu');
}

export function tokenize(sql: string, quoting: Quoting): SqlToken[] {
  const tokens: SqlToken[] = [];
  for (const { 0: text, index: start, groups = {} } of sql.matchAll(PATTERNS[quoting])) {
    if (groups.comment === undefined) tokens.push({ ...classify(text, groups), start, end: start + text.length });
  }
  return tokens;
}

function classify(text: string, groups: Partial<Record<string, string>>): Pick<SqlToken, 'kind' | 'value'> {
  const { word, name, string, escaped, body } = groups;
  const mark = text.charAt(0);
  if (word !== undefined) return { kind: 'word', value: word.toLowerCase() };
  if (name !== undefined) return { kind: 'quotedName', value: name.replaceAll(mark + mark, mark) };
  const value = body ?? string?.replaceAll("''", "'") ?? escaped?.replace(/''|\\[\\']/g, (pair) => pair.charAt(1));
  return value === undefined ? { kind: 'symbol', value: text } : { kind: 'string', value };
}

export function isName(token: SqlToken): boolean {
  return token.kind === 'word' || token.kind === 'quotedName';
}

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
