import { tokenize } from '../../../ingot/sql-text';
import { isSymbol, isWord, unwrap } from '../../catalog-text';

/** The server's two renderings of one expression or query: with few parentheses, and with all. */
export type Renderings = readonly [pretty: string, plain: string];

export function renderings(call: (pretty: boolean) => string, where = 'true'): string {
  return `CASE WHEN ${where} THEN ARRAY[${call(true)}, ${call(false)}] END`;
}

const VARCHAR_ARRAY = String.raw`ARRAY\[(?:'(?:[^']|'')*'::character varying(?:, )?)+\]`;
const CAST_ARRAY = new RegExp(String.raw`\((${VARCHAR_ARRAY})\)::text\[\]|(${VARCHAR_ARRAY})::text\[\]`, 'g');

/** The most readable text from which the server builds the same expression again. */
export function expressionOf([pretty, plain]: Renderings): string {
  return unwrap(reproducible(nestsOneOperator(plain) ? plain : pretty).trim(), 'standard');
}

/** `name IN ('a', 'b')` is shown with a cast of the whole array, which the parser would move onto each element. */
export function reproducible(sql: string): string {
  return sql.replace(CAST_ARRAY, '$1$2');
}

/** Whether it has `a AND (b AND c)`, as BETWEEN leaves behind. The pretty rendering flattens that. */
function nestsOneOperator(plain: string): boolean {
  const operators: (string | undefined)[] = [];
  for (const token of tokenize(plain, 'standard')) {
    if (isSymbol(token, '(')) operators.push(undefined);
    else if (isSymbol(token, ')')) operators.pop();
    else if (operators.length > 0 && (isWord(token, 'and') || isWord(token, 'or'))) {
      if (operators.at(-2) === token.value) return true;
      operators[operators.length - 1] = token.value;
    }
  }
  return false;
}
