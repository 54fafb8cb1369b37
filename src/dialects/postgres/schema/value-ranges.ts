import type { Column, ColumnType } from '../../../ingot/column';
import { integerRange, LARGEST_SINGLE, type ValueRange } from '../../shared/schema/value-range';

const NUL = new RegExp(String.fromCharCode(0));

// The server's own limit is its stack, which holds several times as much by default.
const JSON_DEPTH = 1000;

export function valueRangeOf({ type }: Column): ValueRange {
  const items = scalarRangeOf(type);
  return type.array ? { kind: 'list', items } : items;
}

function scalarRangeOf({ name, length, precision, scale = 0, values }: ColumnType): ValueRange {
  switch (name) {
    case 'smallint':
      return integerRange(16);
    case 'integer':
      return integerRange(32);
    case 'bigint':
      return integerRange(64);
    case 'numeric':
      return { kind: 'number', digits: precision === undefined ? undefined : { precision, scale } };
    case 'real':
      return { kind: 'number', largest: LARGEST_SINGLE, smallest: 1e-45 };
    case 'double precision':
      return { kind: 'number', largest: Number.MAX_VALUE, smallest: Number.MIN_VALUE };
    case 'boolean':
      return { kind: 'boolean', numeric: false };
    case 'char':
      return { kind: 'text', maxCharacters: length ?? 1, forbidden: NUL };
    case 'varchar':
    case 'text':
    case 'citext':
      return { kind: 'text', maxCharacters: length, forbidden: NUL };
    case 'enum':
      return values ? { kind: 'choice', values, several: false } : { kind: 'unknown' };
    case 'uuid':
      return { kind: 'uuid' };
    case 'date':
    case 'timestamp':
    case 'timestamptz':
      return { kind: 'moment', first: '0001-01-01', last: '9999-12-31', zones: true };
    case 'time':
    case 'timetz':
      return { kind: 'time', maxHours: 23, signed: false, zones: name === 'timetz' };
    case 'json':
    case 'jsonb':
      return { kind: 'json', maxDepth: JSON_DEPTH, allowsNul: name === 'json' };
    case 'bytea':
      return { kind: 'bytes' };
    default:
      return { kind: 'unknown' };
  }
}
