import { Cursor } from './cursor';
import { bare, isName, type SqlToken } from './tokens';

const wordsOf = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

const OPERATORS = '= < > ! ~ + - * / % || and or between like ilike regexp rlike when then else ,';
const BEFORE_OPERAND = wordsOf(`${OPERATORS} ( [ not`);
const AFTER_OPERAND = wordsOf(`${OPERATORS} ) ] :: is in not end collate`);

/** Keywords that may stand where a column does. */
const KEYWORDS = wordsOf(`null true false unknown not between like ilike regexp rlike similar in is case when then else
  end interval binary symmetric asymmetric array json document normalized leading trailing both from distinct default
  current_date current_time current_timestamp localtime localtimestamp utc_date utc_time utc_timestamp sysdate
  current_user current_role current_catalog current_schema session_user system_user user tableoid`);

/** Their arguments include units, forms or types. */
const TAKE_KEYWORDS = wordsOf('convert get_format normalize timestampadd timestampdiff geometry geography operator');

/** The names in an expression that can only be columns. Where a name may be something else, it is left out. */
export function columnOperands(tokens: readonly SqlToken[]): SqlToken[] {
  const found: SqlToken[] = [];
  const cursor = new Cursor(tokens);
  for (let before = '(', token; (token = cursor.next()); before = bare(token)) {
    if (!isName(token)) continue;
    if (cursor.sees('(') && (TAKE_KEYWORDS.has(bare(token)) || before === '::' || before === 'as')) cursor.skip();
    else if (BEFORE_OPERAND.has(before) && !KEYWORDS.has(bare(token)) && endsOperand(cursor)) found.push(token);
  }
  return found;
}

function endsOperand(cursor: Cursor): boolean {
  // `days => 1` names an argument.
  return cursor.isDone || (AFTER_OPERAND.has(bare(cursor.peek())) && !cursor.sees('= >'));
}
