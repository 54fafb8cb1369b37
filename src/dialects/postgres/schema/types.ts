import { types } from 'node:util';
import type { ColumnDefault, ColumnType } from '../../../ingot/column';
import { UsageError } from '../../../support/errors';
import { expression, isClock, jsonText, literal, scalarText, truthOf } from '../../shared/schema/literals';
import {
  sizeSuffix,
  type ResolvedType,
  type Size,
  type TypeSystem,
  type TypeText,
  type WrittenType,
  aliasesOf,
  assertNoValues,
  assertWithin,
  foreignType,
  isSinglePrecision,
  sizesOf,
  splitType,
} from '../../shared/schema/type-system';
import { quoteQualified } from '../quote';

const PLAIN = `text bytea date uuid json jsonb jsonpath xml money inet cidr macaddr macaddr8 tsvector tsquery point line
  lseg box path polygon circle int4range int8range numrange tsrange tstzrange daterange int4multirange int8multirange
  nummultirange tsmultirange tstzmultirange datemultirange oid name regclass regconfig regproc regrole regtype pg_lsn
  pg_snapshot txid_snapshot xid xid8 bpchar bit interval enum`.split(/\s+/);

const SERIALS = aliasesOf({
  smallint: 'smallserial, serial2',
  integer: 'serial, serial4',
  bigint: 'bigserial, serial8',
});

const NATIVE = new Map([
  ...PLAIN.map((name) => [name, name] as const),
  ...SERIALS,
  ...aliasesOf({
    smallint: 'smallint, int2',
    integer: 'integer, int, int4',
    bigint: 'bigint, int8',
    numeric: 'numeric, decimal, dec',
    real: 'real, float4',
    'double precision': 'double precision, float8, float',
    varchar: 'varchar, character varying, char varying, national character varying',
    char: 'char, character, nchar, national character',
    boolean: 'boolean, bool',
    timestamp: 'timestamp, timestamp without time zone',
    timestamptz: 'timestamptz, timestamp with time zone',
    time: 'time, time without time zone',
    timetz: 'timetz, time with time zone',
    varbit: 'varbit, bit varying',
  }),
]);

const PORTABLE = aliasesOf({
  varchar: 'string, nvarchar',
  text: 'tinytext, mediumtext, longtext',
  smallint: 'tinyint',
  integer: 'mediumint',
  'double precision': 'double',
  timestamp: 'datetime',
  bytea: 'blob, tinyblob, mediumblob, longblob',
});

const INTERVAL_WITH_FIELDS = /^interval (?:year|month|day|hour|minute|second)\b/;

function sizesTakenBy(name: string): readonly Size[] {
  if (/^(?:(?:var|bp)?char|(?:var)?bit)$/.test(name)) return ['length'];
  if (name === 'numeric') return ['precision', 'scale'];
  return /^(?:time|interval)/.test(name) ? ['precision'] : [];
}

function resolve(written: WrittenType): ResolvedType {
  if (written.unsigned || written.zerofill || written.displayWidth !== undefined) {
    throw new UsageError('PostgreSQL has no unsigned or zero-filled numbers and no display widths.');
  }
  const text = splitType(written.name);
  if (INTERVAL_WITH_FIELDS.test(text.base)) {
    return { type: foreignType(written, { ...text, element: text.element.toLowerCase() }).type };
  }
  const name = NATIVE.get(text.base) ?? (written.verbatim ? undefined : PORTABLE.get(text.base));
  if (name === undefined) return foreignType(written, text);
  const element = elementType(name, written, text);
  const type: ColumnType = text.array || written.array ? { ...element, array: true } : element;
  return SERIALS.has(text.base) ? { type, serial: true } : { type };
}

function elementType(name: string, written: WrittenType, text: TypeText): ColumnType {
  if (name !== 'enum') assertNoValues(written);
  if (text.base === 'float') {
    const { precision = 53 } = sizesOf(written, text, ['precision']);
    return { name: isSinglePrecision(precision) ? 'real' : name };
  }
  const type: ColumnType = { name, ...sizesOf(written, text, sizesTakenBy(name)) };
  assertWithin(type, 'length', 1, name.endsWith('bit') ? 83_886_080 : 10_485_760);
  assertWithin(type, 'precision', name === 'numeric' ? 1 : 0, name === 'numeric' ? 1000 : 6);
  assertWithin(type, 'scale', -1000, 1000);
  if (name === 'enum') return written.values ? { name, values: written.values } : type;
  if (name === 'bpchar' && type.length !== undefined) return { ...type, name: 'char' };
  if (name === 'char' || name === 'bit') return { name, length: type.length ?? 1 };
  return name === 'numeric' && type.precision !== undefined ? { ...type, scale: type.scale ?? 0 } : type;
}

function defaultOf(value: unknown, type: ColumnType): ColumnDefault | undefined {
  if (value === null || value === undefined) return undefined;
  // CURRENT_TIMESTAMP() is MySQL's spelling.
  if (isClock(value, type)) {
    return expression(/now/i.test(value) ? 'now()' : value.trim().toUpperCase().replace('()', ''));
  }
  if (!type.array) return literal(elementText(value, type));
  if (Array.isArray(value)) return literal(arrayText(value, type));
  if (typeof value === 'string' && /^\s*[{[].*\}\s*$/s.test(value)) return literal(value);
  throw new UsageError('the default of an array column must be an array.');
}

function elementText(value: unknown, type: ColumnType): string {
  if (type.name === 'json' || type.name === 'jsonb') return jsonText(value);
  if (type.name === 'boolean') return String(truthOf(value));
  if (type.name === 'bit' && typeof value === 'boolean') return value ? '1' : '0';
  return types.isUint8Array(value) ? `\\x${Buffer.from(value).toString('hex')}` : scalarText(value, type);
}

function arrayText(items: readonly unknown[], type: ColumnType): string {
  const texts = items.map((item) => {
    if (item === null || item === undefined) return 'NULL';
    if (Array.isArray(item) && !type.name.startsWith('json')) return arrayText(item, type);
    const text = elementText(item, type);
    return /^$|^null$|[\s{},"\\]/i.test(text) ? `"${text.replace(/["\\]/g, '\\$&')}"` : text;
  });
  return `{${texts.join(',')}}`;
}

export const POSTGRES_TYPES: TypeSystem = {
  names: [...NATIVE.keys(), ...PORTABLE.keys()],
  format: formatType,
  resolve,
  defaultOf,
  expressionOf: (sql) => expression(sql.trim()),
};

export function formatType(type: ColumnType): string {
  return `${type.enum ? quoteQualified(type.enum) : type.name}${sizeSuffix(type)}${type.array ? '[]' : ''}`;
}
