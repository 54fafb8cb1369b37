import { FLAVOURS, type Quoting } from './quoting';

/** Enough of SQL's lexical grammar to tell names from strings and comments. */
export interface SqlToken {
  readonly kind: 'word' | 'quotedName' | 'string' | 'symbol';
  /** A word in lower case; a quoted name or a string without its quotes; a number or a sign as written. */
  readonly value: string;
  readonly start: number;
  readonly end: number;
}

/** Of a comment that opens with `/*!50700` or `/*M!100500`, whose text a server of that version or later runs. */
export interface ExecutableComment {
  readonly onlyMariaDb: boolean;
  /** 0 where it names none. */
  readonly version: number;
}

/** Says which executable comments count as SQL. */
export type CommentRule = (comment: ExecutableComment) => boolean;

const WORD = String.raw`(?<word>[\p{L}_][\p{L}\p{M}\p{N}_$]*)`;
const SYMBOL = String.raw`\d+(?:\.\d+)?(?:[eE][+-]?\d+)?|::|\|\||\S`;

const patterns: Partial<Record<Quoting, RegExp>> = {};

export function tokenize(sql: string, quoting: Quoting, runs?: CommentRule): SqlToken[] {
  const tokens: SqlToken[] = [];
  const { enclosed, commentsNest } = FLAVOURS[quoting];
  const pattern = (patterns[quoting] ??= new RegExp([...enclosed, WORD, SYMBOL].join('|'), 'gu'));
  let isInComment = false;
  pattern.lastIndex = 0;
  for (let match; (match = pattern.exec(sql));) {
    const { 0: text, index: start, groups = {} } = match;
    const { remark, opening, mark, version = 0 } = groups;
    if (mark && runs?.({ onlyMariaDb: mark === 'M!', version: Number(version) })) isInComment = true;
    else if (opening) pattern.lastIndex = commentEnd(sql, start, commentsNest || mark !== undefined);
    else if (isInComment && sql.startsWith('*/', start)) [isInComment, pattern.lastIndex] = [false, start + 2];
    else if (!remark) tokens.push({ ...classify(text, groups), start, end: start + text.length });
  }
  return tokens;
}

function commentEnd(sql: string, start: number, nests: boolean): number {
  const marks = nests ? /\/\*|\*\//g : /\*\//g;
  marks.lastIndex = start + 2;
  for (let depth = 1; depth > 0;) {
    const mark = marks.exec(sql)?.[0];
    if (mark === undefined) return sql.length;
    depth += mark === '/*' ? 1 : -1;
  }
  return marks.lastIndex;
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

/** A keyword or a sign. What is in quotes is neither, and gives ''. */
export function bare(token: SqlToken | undefined): string {
  return token?.kind === 'word' || token?.kind === 'symbol' ? token.value : '';
}

/** The text from the first of the tokens to the last, as it is written. */
export function textOf(tokens: readonly SqlToken[], sql: string): string {
  return sql.slice(tokens[0]?.start ?? 0, tokens.at(-1)?.end ?? 0);
}
