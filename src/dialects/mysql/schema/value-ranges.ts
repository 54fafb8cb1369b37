import type { Column } from '../../../ingot/column';
import { integerRange, LARGEST_SINGLE, type ValueRange } from '../../shared/schema/value-range';

const INTEGER_BITS = new Map(Object.entries({ tinyint: 8, smallint: 16, mediumint: 24, int: 32, bigint: 64 }));
const LENGTH_BITS = new Map(Object.entries({ tiny: 8, '': 16, medium: 24, long: 32 }));
const JSON_DEPTH = { mysql: 99, mariadb: 31 };

// MySQL fails to parse a much longer fraction, rather than rounding it.
const DECIMAL_PLACES = 65;

const ASTRAL = /[\u{10000}-\u{10ffff}]/u;
const FORBIDDEN = new Map([
  ['ascii', /\P{ASCII}/u],
  // MySQL's latin1 is Windows-1252.
  ['latin1', /[^\p{ASCII}\u00a0-\u00ff€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]/u],
  ['utf8', ASTRAL],
  ['utf8mb3', ASTRAL],
  ['ucs2', ASTRAL],
]);

export function valueRangeOf(column: Column, dialect: keyof typeof JSON_DEPTH): ValueRange {
  const { name, length, precision, scale, unsigned, displayWidth, values = [] } = column.type;
  if (name === 'tinyint' && displayWidth === 1) return { kind: 'boolean', numeric: true };
  const bits = INTEGER_BITS.get(name);
  if (bits) return integerRange(bits, unsigned);

  const charset = column.charset ?? column.collation ?? '';
  const forbidden = FORBIDDEN.get(charset.replace(/_.*/, ''));
  const [, size = '', large] = /^(tiny|medium|long)?(text|blob)$/.exec(name) ?? [];
  const maxBytes = 2 ** (LENGTH_BITS.get(size) ?? 0) - 1;
  if (large) return large === 'text' ? { kind: 'text', maxBytes, forbidden } : { kind: 'bytes', maxBytes };

  switch (name) {
    case 'decimal':
      return {
        kind: 'number',
        digits: { precision: precision ?? 10, scale: scale ?? 0 },
        maxPlaces: DECIMAL_PLACES,
        unsigned,
      };
    case 'float':
    case 'double': {
      const digits = precision === undefined || scale === undefined ? undefined : { precision, scale };
      return { kind: 'number', digits, largest: name === 'float' ? LARGEST_SINGLE : Number.MAX_VALUE, unsigned };
    }
    case 'char':
    case 'varchar':
      return { kind: 'text', maxCharacters: length ?? 1, forbidden };
    case 'binary':
    case 'varbinary':
      return { kind: 'bytes', maxBytes: length ?? 1 };
    case 'enum':
    case 'set':
      return { kind: 'choice', values, several: name === 'set' };
    case 'uuid':
      return { kind: 'uuid' };
    case 'date':
    case 'datetime':
      return { kind: 'moment', first: '0001-01-01', last: '9999-12-31', zones: false };
    case 'timestamp':
      // The days that fit in every time zone.
      return { kind: 'moment', first: '1970-01-02', last: '2038-01-17', zones: false };
    case 'time':
      return { kind: 'time', maxHours: 837, signed: true, zones: false };
    case 'year':
      return { kind: 'integer', min: 1901n, max: 2155n };
    case 'json':
      return { kind: 'json', maxDepth: JSON_DEPTH[dialect], allowsNul: true };
    default:
      return { kind: 'unknown' };
  }
}
