import { quoteText } from '../quote';

/** For the storage parameters of a table, a view or an index, as the catalog lists them. */
export function storageClauses(options: readonly string[]): readonly [set: string, reset: string] {
  const names = options.map((option) => option.slice(0, option.indexOf('=')));
  const values = options.map((option) => option.replace(/=(.*)/s, (_, value: string) => ` = ${quoteText(value)}`));
  return [`SET (${values.join(', ')})`, `RESET (${names.join(', ')})`];
}
