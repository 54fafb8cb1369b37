import { types } from 'node:util';
import type { ColumnDefault, ColumnType } from '../../../ingot/column';
import { tokenize } from '../../../sql/tokens';
import { UsageError } from '../../../support/errors';
import { expression, isClock, isInteger, jsonText, literal, scalarText, truthOf } from '../../shared/schema/literals';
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
import { quoteText } from '../quote';

const PLAIN =
  `bit binary varbinary tinytext text mediumtext longtext tinyblob blob mediumblob longblob date time datetime
  timestamp year json enum set geometry point linestring polygon multipoint multilinestring multipolygon`.split(/\s+/);

const SERIALS = aliasesOf({ smallint: 'smallserial, serial2', int: 'serial, serial4', bigint: 'bigserial, serial8' });

const SHARED = new Map([
  ...PLAIN.map((name) => [name, name] as const),
  ...aliasesOf({
    tinyint: 'tinyint, int1, boolean, bool',
    smallint: 'smallint, int2',
    mediumint: 'mediumint, int3',
    int: 'int, integer, int4',
    bigint: 'bigint, int8',
    decimal: 'decimal, numeric, dec, fixed',
    float: 'float, float4',
    double: 'double, double precision, real, float8',
    varchar: 'varchar, character varying, char varying',
    char: 'char, character',
  }),
]);

const PORTABLE = new Map([
  ...SERIALS,
  ...aliasesOf({
    varchar: 'string',
    char: 'uuid',
    json: 'jsonb',
    longblob: 'bytea',
    datetime: 'timestamp without time zone',
    timestamp: 'timestamptz, timestamp with time zone',
    time: 'time without time zone',
  }),
]);

/** The display widths that a server reports when none was asked for: signed, then unsigned. */
const USUAL_WIDTHS: Readonly<Partial<Record<string, readonly [number, number]>>> = {
  tinyint: [4, 3],
  smallint: [6, 5],
  mediumint: [9, 8],
  int: [11, 10],
  bigint: [20, 20],
};

const LONGEST: Readonly<Partial<Record<string, number>>> = { char: 255, binary: 255, bit: 64 };
const MODIFIERS = / (?:unsigned|signed|zerofill)\b/g;

interface Flavour {
  readonly native: ReadonlyMap<string, string>;
  readonly keepsDisplayWidths: boolean;
}

function resolve(given: WrittenType, { native, keepsDisplayWidths }: Flavour): ResolvedType {
  const split = splitType(given.name);
  if (split.array || given.array) throw new UsageError('MySQL and MariaDB have no arrays. A JSON column can hold one.');
  const text = { ...split, base: split.base.replace(MODIFIERS, '') };
  const name = native.get(text.base) ?? (given.verbatim ? undefined : PORTABLE.get(text.base));
  if (name === undefined) return foreignType(given, split);
  const zerofill = given.zerofill || split.base.includes(' zerofill');
  const unsigned = given.unsigned || split.base.includes(' unsigned') || zerofill;
  if (unsigned && !/^(?:\w*(?<!po)int|decimal|float|double)$/.test(name)) {
    throw new UsageError(`type ${name} cannot be unsigned or zero-filled.`);
  }
  let type = name === 'enum' || name === 'set' ? listType(name, given, text) : sizedType(name, given, text);
  if (unsigned) type = zerofill ? { ...type, unsigned, zerofill } : { ...type, unsigned };
  if (type.displayWidth !== undefined) type = withReportedWidth(type, keepsDisplayWidths);
  return SERIALS.has(text.base) ? { type, serial: true } : { type };
}

function listType(name: string, written: WrittenType, text: TypeText): ColumnType {
  sizesOf(written, { ...text, arguments: undefined }, []);
  const listed = tokenize(text.arguments ?? '', 'mysql').filter((token) => token.kind === 'string');
  const values = written.values ?? listed.map((token) => token.value);
  if (values.length === 0) throw new UsageError(`type ${name} needs its values.`);
  return { name, values };
}

function sizesTakenBy(name: string): readonly Size[] {
  if (/^(?:(?:var)?(?:char|binary)|bit)$/.test(name)) return ['length'];
  if (/^(?:decimal|float|double)$/.test(name)) return ['precision', 'scale'];
  if (name in USUAL_WIDTHS || name === 'year') return ['displayWidth'];
  return name.includes('time') ? ['precision'] : [];
}

function sizedType(name: string, written: WrittenType, text: TypeText): ColumnType {
  assertNoValues(written);
  const isFixed = text.base === 'uuid' || text.base.startsWith('bool');
  const type: ColumnType = { name, ...sizesOf(written, text, isFixed ? [] : sizesTakenBy(name)) };
  if (isFixed) return name === 'char' ? { name, length: 36 } : { name, displayWidth: 1 };
  assertWithin(type, 'length', name === 'bit' ? 1 : 0, LONGEST[name] ?? 65_535);
  assertWithin(type, 'displayWidth', 1, 255);
  assertWithin(type, 'scale', 0, Math.min(38, type.precision ?? 0));
  switch (name) {
    case 'varchar':
    case 'varbinary':
      return { name, length: type.length ?? 255 };
    case 'char':
    case 'binary':
    case 'bit':
      return { name, length: type.length ?? 1 };
    case 'decimal':
      assertWithin(type, 'precision', 1, 65);
      return { name, precision: type.precision ?? 10, scale: type.scale ?? 0 };
    case 'float':
    case 'double':
      if (type.precision === undefined || type.scale !== undefined) return type;
      return { name: isSinglePrecision(type.precision) ? name : 'double' };
    case 'year':
      return { name };
    default:
      assertWithin(type, 'precision', 0, 6);
      return type.precision === 0 ? { name } : type;
  }
}

// MySQL forgets a display width, except for a zero-filled number and for the tinyint(1) that stands for a boolean.
function withReportedWidth(type: ColumnType, keepsDisplayWidths: boolean): ColumnType {
  const { displayWidth, ...rest } = type;
  const isBoolean = type.name === 'tinyint' && displayWidth === 1 && !type.unsigned;
  const isUsual = displayWidth === USUAL_WIDTHS[type.name]?.[type.unsigned ? 1 : 0];
  return !isUsual && (keepsDisplayWidths || isBoolean || type.zerofill) ? type : rest;
}

function defaultOf(value: unknown, type: ColumnType): ColumnDefault | undefined {
  if (value === null || value === undefined) return undefined;
  if (isClock(value, type)) return expressionOf(value.toUpperCase(), type);
  if (type.name === 'json') return literal(jsonText(value));
  if (type.name === 'set' && Array.isArray(value)) return literal(value.join(','));
  if (types.isUint8Array(value)) return expression(`X'${Buffer.from(value).toString('hex')}'`);
  const isTruth = typeof value === 'boolean' || value === 'true' || value === 'false';
  if (isTruth && (isInteger(type) || type.name === 'bit')) return literal(truthOf(value) ? '1' : '0');
  return literal(scalarText(value, type));
}

// The server refuses a current time whose precision is not the column's.
function expressionOf(sql: string, type: ColumnType): ColumnDefault | undefined {
  const isNow = isClock(sql, type) && !/current_(?:date|time)\b/i.test(sql);
  if (!isNow || (type.name !== 'datetime' && type.name !== 'timestamp')) return expression(sql.trim());
  return expression(type.precision ? `CURRENT_TIMESTAMP(${type.precision})` : 'CURRENT_TIMESTAMP');
}

function typeSystem(own: Readonly<Record<string, string>>, keepsDisplayWidths: boolean): TypeSystem {
  const flavour = { native: new Map([...SHARED, ...aliasesOf(own)]), keepsDisplayWidths };
  const names = [...flavour.native.keys(), ...PORTABLE.keys()];
  return { names, resolve: (written) => resolve(written, flavour), format: formatType, defaultOf, expressionOf };
}

const COLLECTION = 'geometrycollection, geomcollection';

export const MYSQL_TYPES = typeSystem({ geomcollection: COLLECTION }, false);

export const MARIADB_TYPES = typeSystem({ geometrycollection: COLLECTION, inet4: 'inet4', inet6: 'inet6' }, true);

export function formatType(type: ColumnType): string {
  const suffix = type.values ? `(${type.values.map(quoteText).join(', ')})` : sizeSuffix(type);
  return `${type.name}${suffix}${type.unsigned ? ' unsigned' : ''}${type.zerofill ? ' zerofill' : ''}`;
}
