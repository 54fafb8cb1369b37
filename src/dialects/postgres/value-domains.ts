import type { Column, ColumnType } from '../../ingot/column';
import { integerDomain, LARGEST_SINGLE, type ValueDomain } from '../value-domain';

const NUL = new RegExp(String.fromCharCode(0));

// The server's own limit is its stack, which holds several times as much by default.
const JSON_DEPTH = 1000;

export function domainOf({ type }: Column): ValueDomain {
  const items = scalarDomainOf(type);
  return type.array ? { kind: 'list', items } : items;
}

function scalarDomainOf({ name, length, precision, scale = 0, values }: ColumnType): ValueDomain {
  switch (name) {
    case 'smallint':
      return integerDomain(16);
    case 'integer':
      return integerDomain(32);
    case 'bigint':
      return integerDomain(64);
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
