import type { Routine } from '../../../ingot/ingot';
import { Cursor } from '../../../sql/cursor';
import { listItems } from '../../../sql/expressions';
import { bare, isName, textOf } from '../../../sql/tokens';
import { wording } from '../../../sql/wording';
import type { SignaturePair } from '../../shared/catalog/normaliser';
import { quoteText } from '../quote';
import type { Terms } from './expressions';

/** A parameter, a column of the result, or the result. */
interface Slot {
  /** Its mode and name. */
  readonly label: string;
  readonly type: string;
  readonly default?: string;
}

const MODES: ReadonlySet<string> = new Set(['in', 'out', 'inout', 'variadic']);
const TYPE_OF_SEVERAL_WORDS =
  /^(?:double precision|\w+ varying|national char\w*|time\w* with(?:out)?|interval (?:year|month|day|hour|minute|second))$/;

/** What the server must find alike for two signatures to be so. Nothing if they differ on their face. */
export function signatureTerms({ expected, found }: SignaturePair): Terms['terms'] | undefined {
  const [ours, theirs] = [slotsOf(expected), slotsOf(found)];
  if (ours.length !== theirs.length) return undefined;
  const terms: [string, string][] = [];
  for (const [i, our] of ours.entries()) {
    const their = theirs[i];
    if (their?.label !== our.label || (their.default === undefined) !== (our.default === undefined)) return undefined;
    // A routine keeps no length or precision, and neither does a regtype.
    terms.push([`${quoteText(our.type)}::regtype`, `${quoteText(their.type)}::regtype`]);
    if (wording(our.default ?? '', 'standard') === wording(their.default ?? '', 'standard')) continue;
    terms.push([`(${our.default}\n)::${their.type}`, `(${their.default})::${their.type}`]);
  }
  return terms;
}

function slotsOf({ parameters, returns }: Pick<Routine, 'parameters' | 'returns'>): Slot[] {
  const slots = listItems(parameters, 'standard').map(parameterOf);
  if (returns === undefined) return slots;
  const cursor = Cursor.over(returns, 'standard');
  if (cursor.sees('table (')) {
    const columns = listItems(textOf(cursor.rest.slice(2, -1), returns), 'standard').map(parameterOf);
    return [...slots, ...columns.map((slot) => ({ ...slot, label: `column ${slot.label}` }))];
  }
  const label = cursor.take('setof') ? 'results' : 'result';
  return [...slots, { label, type: textOf(cursor.rest, returns) }];
}

function parameterOf(text: string): Slot {
  const cursor = Cursor.over(text, 'standard');
  const head = cursor.until('default', '=');
  const sign = cursor.next();
  const modes = head.filter((token) => MODES.has(bare(token)));
  const [first, second] = head.filter((token) => !modes.includes(token));
  const isNamed = first && second && isName(second) && !TYPE_OF_SEVERAL_WORDS.test(`${first.value} ${second.value}`);
  return {
    label: `${modes.map(({ value }) => value).join('') || 'in'} ${isNamed ? first.value : ''}`,
    type: text.slice((isNamed ? second : first)?.start, head.at(-1)?.end),
    default: sign && text.slice(sign.end),
  };
}
