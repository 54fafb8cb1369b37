import type { ColumnType } from '../../../../ingot/column';
import type { StepSettings } from '../../../shared/running/runtime';
import { IN_UTC } from '../../settings';
import { familyOf } from './type-families';

// Converting dates and times, which the server would do by the session's zone and styles.

const MONTH = '(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*';
const YEAR_FIRST = '[0-9]{4,}[-/.][0-9]{1,2}[-/.][0-9]{1,2}|[0-9]{8}';
const NAMED_MONTH = `([a-z]+,? )?([0-9]{1,2}[ -]${MONTH}|${MONTH} [0-9]{1,2}),?[ -][0-9]{4}`;
const TIME = '[0-9]{1,2}:[0-9]{2}(:[0-5][0-9]([.][0-9]{1,6}0*)?)?( ?[ap]m)?';
const UTC = 'z|utc|gmt|[+-]00(:?00)?';
// No abbreviation, since IST is three zones, and no UTC+3, which the server reads as west of Greenwich.
const ANY_ZONE = 'z|utc|gmt|[+-][0-9]{2}(:?[0-9]{2}){0,2}|[a-z]+(/[a-z_-]+)+';

const RANGE = /^(date|ts|tstz)(multi)?range$/;

export function hasDate(type: ColumnType): boolean {
  return familyOf(type) === 'date' || RANGE.test(type.name);
}

function isZoned({ name }: ColumnType): boolean {
  return /^(timestamptz|timetz|tstz(multi)?range)$/.test(name);
}

export function changesZone(from: ColumnType, to: ColumnType): boolean {
  return isZoned(from) !== isZoned(to);
}

/** What the cast between the types depends on. A domain may stand for any type. */
export function castSettings(from: ColumnType, to: ColumnType): StepSettings {
  if (from.name === to.name) return {};
  const either = (test: (type: ColumnType) => boolean): boolean =>
    [from, to].some((type) => test(type) || familyOf(type) === 'foreign');
  const isSpelt = either((type) => familyOf(type) === 'text');
  return {
    ...(either(isZoned) && IN_UTC),
    ...(isSpelt && either(hasDate) && { DateStyle: 'ISO, YMD' }),
    ...(isSpelt && either(({ name }) => name.startsWith('interval')) && { IntervalStyle: 'postgres' }),
  };
}

/** A `--using` that converts in a zone of the user's choice. */
export function zoneExample(column: string, from: ColumnType, to: ColumnType): string {
  if (to.array)
    return `ARRAY(SELECT item::${from.name === 'timestamptz' ? from.name : 'timestamp'} AT TIME ZONE 'Europe/Paris' FROM unnest(${column}) item)`;
  if (familyOf(to) === 'time' && !isZoned(from)) return `(${column} || '+01')::timetz`;
  return `${column}${isZoned(from) || from.name === 'timestamp' ? '' : '::timestamp'} AT TIME ZONE 'Europe/Paris'`;
}

/**
 * True of text that the server would have to guess at (05/03/24, today), or would read with a part left out: an
 * offset that the type cannot hold, or digits beyond the microsecond. Absent for a type that holds no date or time.
 */
export function unclearTime(column: string, to: ColumnType): string | undefined {
  if (!hasDate(to) && familyOf(to) !== 'time') return undefined;
  const time = `${TIME} ?(${isZoned(to) ? ANY_ZONE : UTC})?`;
  const pattern = hasDate(to) ? `(${YEAR_FIRST}|${NAMED_MONTH})((t| +)${time})?( bc)?|-?infinity` : time;
  const text = `${column}::text`;
  if (RANGE.test(to.name))
    return `EXISTS (SELECT FROM regexp_split_to_table(${text}, '[][(){},"]') bound WHERE bound !~* '^ *(${pattern}|empty)? *$')`;
  const unclear = `!~* '^ *(${pattern}) *$'`;
  return to.array ? `EXISTS (SELECT FROM unnest(${text}[]) item WHERE item ${unclear})` : `${text} ${unclear}`;
}
