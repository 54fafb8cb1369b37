import type { Quoting } from './quoting';
import { bare, isName, tokenize, type SqlToken } from './tokens';

/** Equal for texts that differ only in spacing, comments, the case of keywords and the quoting of names. */
export function spellingOf(sql: string, quoting: Quoting): string {
  return JSON.stringify(tokenize(sql, quoting).map(essenceOf));
}

/** Ignores a closing semicolon too. The wording of a text includes that of each clause in it. */
export function wording(sql: string, quoting: Quoting): string {
  const tokens = tokenize(sql, quoting);
  if (bare(tokens.at(-1)) === ';') tokens.pop();
  return tokens.map(essenceOf).join('\0');
}

function essenceOf(token: SqlToken): string {
  return `${isName(token) ? 'name' : token.kind} ${token.value}`;
}
