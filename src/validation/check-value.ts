import { types } from 'node:util';
import type { TextRange, ValueRange } from '../dialects/shared/schema/value-range';
import { checkJson } from './check-json';
import { checkInteger, checkNumber } from './check-number';
import { checkMoment, checkTime } from './check-time';

const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** What is wrong with a value that is not null, as words to follow the property's name; nothing if it fits. */
export function checkValue(value: unknown, range: ValueRange): string | undefined {
  switch (range.kind) {
    case 'integer':
      return checkInteger(value, range.min, range.max);
    case 'number':
      return checkNumber(value, range);
    case 'boolean': {
      const valid = typeof value === 'boolean' || (range.numeric && (value === 0 || value === 1));
      return valid ? undefined : 'must be a valid boolean';
    }
    case 'text':
      return typeof value === 'string' ? checkText(value, range) : 'must be a string';
    case 'choice':
      return checkChoice(value, range.values, range.several);
    case 'uuid':
      return typeof value === 'string' && UUID.test(value) ? undefined : 'must be a valid UUID';
    case 'moment':
      return checkMoment(value, range);
    case 'time':
      return checkTime(value, range);
    case 'json':
      return checkJson(value, range.maxDepth, range.allowsNul);
    case 'bytes':
      return types.isUint8Array(value) ? checkSize(value.length, range.maxBytes) : 'must be a Buffer';
    case 'list':
      return Array.isArray(value) ? checkItems(value, range.items) : 'must be an array';
    case 'unknown':
      return undefined;
  }
}

function checkText(text: string, { maxCharacters = Infinity, maxBytes, forbidden }: TextRange): string | undefined {
  // A character takes one or two of a string's units.
  if (text.length > maxCharacters && (text.length > 2 * maxCharacters || [...text].length > maxCharacters)) {
    return `must have a length that does not exceed ${maxCharacters}`;
  }
  const code = forbidden?.exec(text)?.[0].codePointAt(0);
  if (code !== undefined) return `must not contain the character U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
  return checkSize(Buffer.byteLength(text), maxBytes);
}

function checkSize(bytes: number, maxBytes = Infinity): string | undefined {
  return bytes > maxBytes ? `must not exceed ${maxBytes} bytes` : undefined;
}

function checkChoice(value: unknown, values: readonly string[], several: boolean): string | undefined {
  const chosen = several && typeof value === 'string' ? value.split(',') : [value];
  if ((several && value === '') || chosen.every((item) => values.some((known) => known === item))) return undefined;
  const list = values.map((item) => JSON.stringify(item)).join(', ');
  return several ? `must be any of ${list}, joined by commas` : `must be one of ${list}`;
}

function checkItems(items: readonly unknown[], range: ValueRange): string | undefined {
  for (const [index, item] of items.entries()) {
    const fault = item === null ? undefined : checkValue(item, range);
    if (fault) return `${fault} at index ${index}`;
  }
  return undefined;
}
