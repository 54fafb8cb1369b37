import type { SqlToken } from '../ingot/sql-text';

const HEAD_LENGTH = 16;

/**
 * The first words after each semicolon, and at the start, joined by spaces, for matching with a pattern. A name in quotes
 * or a string is `?`. This only looks at SQL: it is always sent whole.
 */
export function statementHeads(tokens: readonly SqlToken[]): string[] {
  const heads: string[][] = [[]];
  for (const { kind, value } of tokens) {
    const head = heads.at(-1) ?? [];
    if (kind === 'symbol' && value === ';') heads.push([]);
    else if (head.length < HEAD_LENGTH) head.push(kind === 'word' || kind === 'symbol' ? value : '?');
  }
  return heads.filter((head) => head.length > 0).map((head) => head.join(' '));
}

/** The index of the token that follows the start of the statement, if that matches the pattern. */
export function indexAfter(pattern: RegExp, tokens: readonly SqlToken[]): number | undefined {
  return pattern
    .exec(statementHeads(tokens)[0] ?? '')?.[0]
    .trimEnd()
    .split(' ').length;
}

/** The tokens of the dotted name that starts at an index, without the dots. */
export function dottedName(tokens: readonly SqlToken[], index: number): SqlToken[] {
  const part = tokens[index];
  if (part === undefined) return [];
  return tokens[index + 1]?.value === '.' ? [part, ...dottedName(tokens, index + 2)] : [part];
}
