import { types } from 'node:util';
import type { ValueRange } from '../dialects/shared/schema/value-range';

const MINUTES_AND_SECONDS = String.raw`:[0-5]\d(?::[0-5]\d(?:\.\d{1,6})?)?`;
const ZONE = String.raw`(Z|[+-](?:0\d|1[0-4])(?::?[0-5]\d)?)?`;
const MOMENT = new RegExp(String.raw`^(\d{4}-\d\d-\d\d)(?:[T ]((?:[01]\d|2[0-3])${MINUTES_AND_SECONDS})${ZONE})?$`);
const TIME = new RegExp(String.raw`^(-?)(\d{1,3})${MINUTES_AND_SECONDS}${ZONE}$`);

type DomainOf<Kind> = Extract<ValueRange, { kind: Kind }>;

export function checkMoment(value: unknown, { first, last, zones }: DomainOf<'moment'>): string | undefined {
  const [, day = '', time = '00:00', zone] = MOMENT.exec(typeof value === 'string' ? value : '') ?? [];
  const clock = types.isDate(value) ? localClock(value) : clockOf(day, time);
  if (Number.isNaN(clock)) return 'must be a valid date';
  if (zone && !zones) return 'must be a Date, or a date without a time zone';
  // A fraction of the last second could be rounded into the next day.
  const fits = clock >= clockOf(first, '00:00') && clock <= clockOf(last, '23:59:59');
  return fits ? undefined : `must be between ${first} and ${last}`;
}

export function checkTime(value: unknown, { maxHours, signed, zones }: DomainOf<'time'>): string | undefined {
  const [match, sign, hours = '', zone] = TIME.exec(typeof value === 'string' ? value : '') ?? [];
  const fits = match && Number(hours) <= maxHours && (signed || !sign) && (zones || !zone);
  return fits ? undefined : 'must be a valid time';
}

/** What a clock shows, as if it stood in UTC. The drivers send a Date as local time. */
function localClock(date: Date): number {
  return date.getTime() - date.getTimezoneOffset() * 60_000;
}

function clockOf(day: string, time: string): number {
  const date = new Date(`${day}T${time}Z`);
  // JavaScript takes 30 February for a day in March.
  return date.getUTCDate() === Number(day.slice(-2)) ? date.getTime() : Number.NaN;
}
