import { Cursor } from './cursor';
import { FLAVOURS, type Quoting } from './quoting';
import { statementOf, type Statement } from './statement';
import { bare, tokenize, type CommentRule } from './tokens';

const PROGRAMS = new Set(['function', 'procedure', 'trigger', 'event', 'package', 'package body']);
const CONTROL_FLOW = ['if', 'case', 'loop', 'while', 'repeat', 'for'];

/** Dumps give a version of all nines to what is meant for the client alone. */
export const ANY_SERVER: CommentRule = ({ version }) => version !== 99_999 && version !== 999_999;

/** The statements of a text, as the server would tell them apart. This only looks at SQL: it is always sent whole. */
export function readStatements(sql: string, quoting: Quoting, runs = ANY_SERVER): Statement[] {
  const tokens = tokenize(sql, quoting, runs);
  const pieces = new Cursor(tokens).split(';').map(statementOf);
  const endOfBody = FLAVOURS[quoting].bodies === 'compound' ? endOfCompound : endOfAtomicBody;
  const statements: Statement[] = [];
  for (let index = 0, first; (first = pieces[index]); index++) {
    const last = endOfBody(first, pieces, index);
    const [head, tail] = [first.tokens[0], pieces[last]?.tokens.at(-1)];
    const isWhole = last <= index || !head || !tail;
    statements.push(isWhole ? first : statementOf(tokens.slice(tokens.indexOf(head), tokens.indexOf(tail) + 1)));
    index = Math.max(index, last);
  }
  return statements;
}

/** Whether it is a compound statement outside a stored program, which MariaDB runs at once. */
export function isBlock({ tokens }: Statement): boolean {
  return Boolean(new Cursor(tokens).sees('begin not atomic', ...CONTROL_FLOW)) || bare(tokens[1]) === ':';
}

/** Whether the text was written for the mysql client, whose `DELIMITER` no server knows. */
export function setsDelimiter(sql: string, quoting: Quoting): boolean {
  return /delimiter/i.test(sql) && readStatements(sql, quoting).some(({ verb }) => verb === 'delimiter');
}

export function isProgram({ verb, kind }: Statement): boolean {
  return verb === 'create' && PROGRAMS.has(kind);
}

/** PostgreSQL's `BEGIN ATOMIC ... END`, which does not nest. */
function endOfAtomicBody(first: Statement, pieces: readonly Statement[], index: number): number {
  const cursor = new Cursor(first.rest);
  if (!isProgram(first) || !cursor.seek('begin atomic') || cursor.sees('end')) return index;
  return pieces.findIndex(({ verb }, at) => at > index && verb === 'end');
}

/**
 * `BEGIN` and `END` may be columns' names, and `IF` a function's, so counting them is not enough. But only inside a body
 * does END or UNTIL follow a semicolon, and no body creates a program. So the last of them before the next program ends
 * the body, unless an END has matched the outermost BEGIN before that.
 */
function endOfCompound(first: Statement, pieces: readonly Statement[], index: number): number {
  const mayHaveBody = isProgram(first) || isBlock(first) || (first.verb === 'alter' && first.kind === 'event');
  if (!mayHaveBody) return index;
  const isBracketed = new Cursor(first.tokens).seek('begin', 'then', 'loop', 'while', 'repeat') === 'begin';
  let [last, open] = [index, 0];
  for (let at = index, piece; (piece = pieces[at]) && (at === index || !isProgram(piece)); at++) {
    const { verb, tokens, rest } = piece;
    if (verb === 'end' || verb === 'until') last = at;
    open += tokens.filter((token, i) => bare(token) === 'begin' && bare(tokens[i + 1]) !== 'end').length;
    if (verb === 'end' && !CONTROL_FLOW.includes(bare(rest[0]))) open--;
    if (isBracketed && open === 0) break;
  }
  return last;
}
