import { types } from 'node:util';
import type { ColumnDefault, ColumnType } from '../../../ingot/column';
import { UsageError } from '../../../support/errors';
import { didYouMean } from '../../../support/suggest';

const CLOCK = /^(?:(?:current_(?:timestamp|date|time)|localtime(?:stamp)?)(?:\s*\(\d?\))?|now\s*\(\d?\))$/i;
const TEMPORAL = /^(?:date|datetime|time|timetz|timestamp|timestamptz)$/;
const INTEGER = /^(?:(?:tiny|small|medium|big)?int|integer)$/;
const FRACTIONAL = /^(?:numeric|decimal|real|float|double|double precision)$/;
const TRUTH = /^(?:(t|true|y|yes|on|1)|f|false|n|no|off|0)$/i;

export function literal(value: string): ColumnDefault {
  return { kind: 'literal', value };
}

export function expression(sql: string): ColumnDefault | undefined {
  return /^null$/i.test(sql) ? undefined : { kind: 'expression', sql };
}

export function isInteger(type: ColumnType): boolean {
  return !type.array && INTEGER.test(type.name);
}

/** Whether a plain string names the current time rather than being a value. */
export function isClock(value: unknown, type: ColumnType): value is string {
  return typeof value === 'string' && !type.array && TEMPORAL.test(type.name) && CLOCK.test(value.trim());
}

/** A string that is JSON already stays as it is, so that `'{}'` and `{}` are the same default. */
export function jsonText(value: unknown): string {
  if (typeof value !== 'string') return JSON.stringify(value);
  try {
    JSON.parse(value);
    return value;
  } catch {
    return JSON.stringify(value);
  }
}

export function truthOf(value: unknown): boolean {
  const match = TRUTH.exec(String(value));
  if (!match) throw unfit(value, 'a boolean');
  return match[1] !== undefined;
}

/** The text of a string, number, boolean or date, if the type can hold it. */
export function scalarText(value: unknown, type: ColumnType): string {
  if (types.isDate(value)) return dateText(value, type);
  if (typeof value === 'object' || typeof value === 'function') throw unfit(value, `a value of type ${type.name}`);
  const text = String(value);
  if (INTEGER.test(type.name) && !/^[+-]?\d+$/.test(text)) throw unfit(value, 'a whole number');
  if (FRACTIONAL.test(type.name) && text !== 'NaN' && Number.isNaN(Number(text || NaN))) throw unfit(value, 'a number');
  if (type.name === 'uuid' && !/^\{?[\da-f-]{32,}\}?$/i.test(text)) throw unfit(value, 'a UUID');
  if (TEMPORAL.test(type.name) && text.includes('(')) throw unfit(value, 'a date or time');
  if (type.name.endsWith('char') && [...text].length > (type.length ?? Infinity)) {
    throw new UsageError(`the default ${JSON.stringify(text)} is longer than the column's ${type.length} characters.`);
  }
  if (type.name === 'enum' && type.values && !type.values.includes(text)) {
    throw new UsageError(`the default "${text}" is not among the enum's values.${didYouMean(text, type.values)}`);
  }
  return text;
}

// In UTC, so that the author's time zone does not reach the migration.
function dateText(date: Date, type: ColumnType): string {
  if (Number.isNaN(date.getTime())) throw new UsageError('the default is an invalid Date.');
  const [day = '', time = ''] = date.toISOString().split(/T|\.000Z|Z/);
  if (type.name === 'date') return day;
  const text = type.name === 'time' || type.name === 'timetz' ? time : `${day} ${time}`;
  return type.name.endsWith('tz') ? `${text}+00` : text;
}

function unfit(value: unknown, expected: string): UsageError {
  const shown = typeof value === 'function' ? 'a function' : typeof value === 'object' ? 'an object' : `"${value}"`;
  return new UsageError(`the default is ${shown}, which is not ${expected}. An expression is written sql\`...\`.`);
}
