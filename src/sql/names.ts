import type { Quoting } from './quoting';
import { isName, tokenize, type SqlToken } from './tokens';

/** Every name that the SQL may refer to, in lower case. Keywords are among them. */
export function namesIn(sql: string, quoting: Quoting): Set<string> {
  const names = tokenize(sql, quoting).filter(isName);
  return new Set(names.map((token) => token.value.toLowerCase()));
}

/** Whether a query takes columns that it does not name. */
export function selectsEverything(tokens: readonly SqlToken[]): boolean {
  return tokens.some(({ kind, value }, position) =>
    kind === 'symbol'
      ? value === '*' &&
        (tokens[position - 1]?.value === '.' || ['from', ','].includes(tokens[position + 1]?.value ?? ''))
      : kind === 'word' && (value === 'natural' || value === 'table'),
  );
}
