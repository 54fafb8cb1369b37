import { unwrap } from '../../../sql/expressions';
import { bare, tokenize, type SqlToken } from '../../../sql/tokens';

/** The server's two renderings of one expression or query: with few parentheses, and with all. */
export type Renderings = readonly [pretty: string, plain: string];

export function renderings(call: (pretty: boolean) => string, where = 'true'): string {
  return `CASE WHEN ${where} THEN ARRAY[${call(true)}, ${call(false)}] END`;
}

const VARCHAR_ARRAY = String.raw`ARRAY\[(?:'(?:[^']|'')*'::character varying(?:, )?)+\]`;
const CAST_ARRAY = new RegExp(String.raw`\((${VARCHAR_ARRAY})\)::text\[\]|(${VARCHAR_ARRAY})::text\[\]`, 'g');

/** The most readable text from which the server builds the same expression again. The pretty one flattens nestings. */
export function expressionOf([pretty, plain]: Renderings): string {
  return unwrap(reproducible(nestings(plain).length > 0 ? plain : pretty).trim(), 'standard');
}

/** `name IN ('a', 'b')` is shown with a cast of the whole array, which the parser would move onto each element. */
export function reproducible(sql: string): string {
  return withNestingKept(sql.replace(CAST_ARRAY, '$1$2'));
}

/** The parser flattens `(a AND b) AND c`, which BETWEEN leaves behind. A cast that does nothing stops it. */
function withNestingKept(sql: string): string {
  const ends = nestings(sql).flatMap(({ end, isFirst }) => (isFirst ? end : []));
  return ends.reduceRight((text, end) => `${text.slice(0, end)}::boolean${text.slice(end)}`, sql);
}

/** Each group in parentheses that is an operand of the operator which it holds itself, by where it ends. */
function nestings(sql: string): { readonly end: number; readonly isFirst: boolean }[] {
  if (!/\b(?:AND|OR)\b/.test(sql)) return [];
  const tokens = tokenize(sql, 'standard');
  const open: { readonly before?: SqlToken; operator?: string }[] = [];
  return tokens.flatMap((token, i) => {
    const innermost = open.at(-1);
    if (bare(token) === '(') open.push({ before: tokens[i - 1] });
    else if (innermost && (bare(token) === 'and' || bare(token) === 'or')) innermost.operator = token.value;
    if (bare(token) !== ')') return [];
    const { before, operator } = open.pop() ?? {};
    if (operator === undefined) return [];
    if (bare(before) === operator) return { end: token.end, isFirst: false };
    return bare(before) === '(' && bare(tokens[i + 1]) === operator ? { end: token.end, isFirst: true } : [];
  });
}
