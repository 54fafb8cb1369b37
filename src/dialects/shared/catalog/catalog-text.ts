import type { Capabilities } from '../../../ingot/capabilities';
import { isName, type SqlToken, tokenize } from '../../../sql/tokens';

type Quoting = Capabilities['quoting'];

/** The ingot's way with a flag: true or absent. */
export function flag(condition: boolean | undefined): true | undefined {
  return condition === true ? true : undefined;
}

/** The ingot's way with a value that has a default: absent where it has it. */
export function unless<Value>(value: Value | undefined, usual: Value | undefined): Value | undefined {
  return value === usual ? undefined : value;
}

export function isSymbol(token: SqlToken | undefined, symbol: string): boolean {
  return token?.kind === 'symbol' && token.value === symbol;
}

export function isWord(token: SqlToken | undefined, word: string): boolean {
  return token?.kind === 'word' && token.value === word;
}

/** The position of the parenthesis that closes the one at `open`, or -1. */
export function closerOf(tokens: readonly SqlToken[], open: number): number {
  let depth = 0;
  for (let i = open; i < tokens.length; i++) {
    if (isSymbol(tokens[i], '(')) depth++;
    else if (isSymbol(tokens[i], ')') && --depth === 0) return i;
  }
  return -1;
}

/** Takes off the parentheses that enclose a whole expression. */
export function unwrap(sql: string, quoting: Quoting): string {
  if (!sql.startsWith('(')) return sql;
  const tokens = tokenize(sql, quoting);
  return closerOf(tokens, 0) === tokens.length - 1 ? unwrap(sql.slice(1, -1).trim(), quoting) : sql;
}

/** The items of a list, split at the commas outside any brackets. */
export function listItems(sql: string, quoting: Quoting): string[] {
  const items: string[] = [];
  let [depth, start] = [0, 0];
  for (const token of tokenize(sql, quoting)) {
    if (isSymbol(token, '(') || isSymbol(token, '[')) depth++;
    else if (isSymbol(token, ')') || isSymbol(token, ']')) depth--;
    else if (depth === 0 && isSymbol(token, ',')) {
      items.push(sql.slice(start, token.start));
      start = token.end;
    }
  }
  return [...items, sql.slice(start)].map((item) => item.trim()).filter((item) => item !== '');
}

/** Cuts out each token that the test picks, with the text up to the token `span` places on. */
export function cutTokens(
  sql: string,
  quoting: Quoting,
  span: number,
  picks: (tokens: readonly SqlToken[], i: number) => boolean,
): string {
  const tokens = tokenize(sql, quoting);
  let [kept, from] = ['', 0];
  tokens.forEach((token, i) => {
    if (token.start < from || !picks(tokens, i)) return;
    kept += sql.slice(from, token.start);
    from = tokens[i + span]?.start ?? sql.length;
  });
  return kept + sql.slice(from);
}

/** Equal for texts that differ only in spacing, comments, the case of words, needless quotes or a closing semicolon. */
export function wording(sql: string, quoting: Quoting): string {
  const tokens = tokenize(sql, quoting);
  if (isSymbol(tokens.at(-1), ';')) tokens.pop();
  return tokens.map((token) => `${isName(token) ? 'name' : token.kind} ${token.value}`).join('\0');
}

/** Equal for queries that a server wrote, and that list the same columns in any order. */
export function inAnyOrder(query: string): string {
  return query
    .split(/,\s*|\bselect\s+|\s+from\s/i)
    .sort()
    .join();
}
