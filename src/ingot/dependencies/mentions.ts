import type { SqlToken } from '../../sql/tokens';

/** Whether a query takes columns that it does not name. */
export function selectsEverything(tokens: readonly SqlToken[]): boolean {
  return tokens.some(({ kind, value }, position) =>
    kind === 'symbol'
      ? value === '*' &&
        (tokens[position - 1]?.value === '.' || ['from', ','].includes(tokens[position + 1]?.value ?? ''))
      : kind === 'word' && (value === 'natural' || value === 'table'),
  );
}
