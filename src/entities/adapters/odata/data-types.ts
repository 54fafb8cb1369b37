import type { Dialect } from '../../../dialects/dialect';
import type { WrittenType } from '../../../dialects/shared/schema/type-system';
import { UsageError } from '../../../support/errors';
import { isRecord } from '../options';
import { perEngine } from '../vocabulary';

/** Shaped as Sequelize's own, so that one imported from there is read as well. */
export interface DataType {
  readonly key: string;
  readonly options?: TypeOptions;
  /** Sequelize keeps an array's element here. */
  readonly type?: DataType;
}

interface TypeOptions {
  readonly length?: number | string;
  readonly binary?: boolean;
  readonly decimals?: number;
  readonly precision?: number;
  readonly scale?: number;
  readonly unsigned?: boolean;
  readonly zerofill?: boolean;
  readonly values?: readonly string[];
  readonly type?: DataType | string;
  readonly subtype?: DataType;
  readonly srid?: number;
}

/** The options that each type's positional arguments stand for. */
const POSITIONS: Readonly<Partial<Record<string, readonly (keyof TypeOptions)[]>>> = {
  STRING: ['length', 'binary'],
  CHAR: ['length', 'binary'],
  DECIMAL: ['precision', 'scale'],
  ARRAY: ['type'],
  RANGE: ['subtype'],
  GEOMETRY: ['type', 'srid'],
  GEOGRAPHY: ['type', 'srid'],
};

const RANGES: Readonly<Partial<Record<string, string>>> = {
  INTEGER: 'int4range',
  BIGINT: 'int8range',
  DECIMAL: 'numrange',
  DATE: 'tstzrange',
  DATEONLY: 'daterange',
};

/** A type that can be used bare, called, constructed, or refined: `INTEGER(5).UNSIGNED`. */
function dataType(key: string, options: TypeOptions = {}): DataType {
  const called = function (...args: unknown[]): DataType {
    const [first] = args;
    if (isRecord(first) && !('key' in first)) return dataType(key, { ...options, ...first });
    if (key === 'ENUM') return dataType(key, { values: args.flat() as string[] });
    const names = POSITIONS[key] ?? ['length', 'decimals'];
    return dataType(key, { ...options, ...Object.fromEntries(names.map((name, i) => [name, args[i]])) });
  };
  for (const flag of ['unsigned', 'zerofill', 'binary']) {
    Object.defineProperty(called, flag.toUpperCase(), { get: () => dataType(key, { ...options, [flag]: true }) });
  }
  return Object.assign(called, { key, options });
}

export const DataTypes: unknown = new Proxy(
  {},
  { get: (_, key) => (typeof key === 'string' ? dataType(key) : undefined) },
);

export function isDataType(value: unknown): value is DataType {
  return Object(value) === value && typeof (value as Partial<DataType>).key === 'string';
}

/** Whether its text compares byte by byte on MySQL. */
export function isBinaryText({ key, options }: DataType): boolean {
  return key === 'UUID' || options?.binary === true;
}

/** The type that Sequelize would create. */
export function writtenType(type: DataType, dialect: Dialect): WrittenType {
  const { key, options = {} } = type;
  const { precision, scale, decimals, unsigned, zerofill, values } = options;
  const length = typeof options.length === 'number' ? options.length : undefined;
  const size = typeof options.length === 'string' ? options.length.toLowerCase() : '';
  switch (key) {
    case 'STRING':
    case 'CHAR': {
      const text = { name: key === 'CHAR' ? 'char' : 'varchar', length: length ?? 255 };
      return options.binary ? perEngine<WrittenType>(dialect, { name: 'bytea' }, text) : text;
    }
    case 'TEXT':
    case 'BLOB':
      return { name: `${size}${key}` };
    case 'TINYINT':
    case 'SMALLINT':
    case 'MEDIUMINT':
    case 'INTEGER':
    case 'BIGINT':
      return perEngine<WrittenType>(dialect, { name: key }, { name: key, displayWidth: length, unsigned, zerofill });
    case 'FLOAT':
    case 'REAL':
    case 'DOUBLE':
    case 'DOUBLE PRECISION':
      return perEngine<WrittenType>(
        dialect,
        { name: key },
        { name: key, precision: length, scale: decimals, unsigned, zerofill },
      );
    case 'DECIMAL':
    case 'NUMERIC':
      return { name: key, precision, scale, ...perEngine(dialect, {}, { unsigned, zerofill }) };
    case 'DATE':
      return perEngine<WrittenType>(dialect, { name: 'timestamptz' }, { name: 'datetime', precision: length });
    case 'DATEONLY':
      return { name: 'date' };
    case 'ENUM':
      return { name: key, values };
    case 'ARRAY':
      return { ...writtenType(elementOf(type), dialect), array: true };
    case 'RANGE':
      return { name: RANGES[options.subtype?.key ?? 'INTEGER'] ?? 'range' };
    case 'GEOMETRY':
    case 'GEOGRAPHY': {
      const shape = [options.type, options.srid].filter(Boolean).join(',');
      return { name: perEngine(dialect, shape ? `${key}(${shape})`.toLowerCase() : key, String(options.type ?? key)) };
    }
    default:
      return { name: key };
  }
}

function elementOf({ type, options }: DataType): DataType {
  const element = type ?? options?.type;
  if (!isDataType(element)) throw new UsageError('DataTypes.ARRAY needs the type of its elements.');
  return element;
}
