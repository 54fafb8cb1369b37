import type { Column, ColumnType } from '../../../ingot/column';
import type { Cast } from '../../../plan/change';
import { quoteText } from '../quote';
import { familyOf, formatType, isNumeric } from './type-rules';

const INTEGER_BITS: Readonly<Partial<Record<string, number>>> = {
  tinyint: 8,
  smallint: 16,
  mediumint: 24,
  int: 32,
  bigint: 64,
};
const CAPACITIES: Readonly<Partial<Record<string, number>>> = {
  tiny: 255,
  '': 65_535,
  medium: 16_777_215,
  long: 4_294_967_295,
};
const WIDEST_CHARACTER = 4;

/** True of a row whose value the server would change, even in strict mode. `column` is quoted. */
export function misfitCondition(
  column: string,
  from: ColumnType,
  to: ColumnType,
  { allowed }: Cast,
): string | undefined {
  const target = familyOf(to);
  if (target === 'list') return allowed && notAmong(column, from, to, allowed);
  // A float is written with six digits.
  const isBlurred = from.name === 'float' && target === 'text' && `${column} <> CAST(CAST(${column} AS CHAR) AS FLOAT)`;
  return anyOf(isBlurred, !widens(from, to) && narrowing(column, from, to));
}

function anyOf(...conditions: (string | false | undefined)[]): string | undefined {
  return conditions.filter(Boolean).join(' OR ') || undefined;
}

function narrowing(column: string, from: ColumnType, to: ColumnType): string | undefined {
  const source = familyOf(from);
  switch (familyOf(to)) {
    case 'text': {
      const text = source === 'binary' ? `CONVERT(${column} USING utf8mb4)` : column;
      // The server drops spaces from the end of a value that is too long, and from the end of any `char`.
      const tooLong =
        to.length === undefined ? `LENGTH(${column}) > ${capacityOf(to)}` : `CHAR_LENGTH(${text}) > ${to.length}`;
      return to.name === 'char' && from.name !== 'char' ? `${tooLong} OR ${column} LIKE '% '` : tooLong;
    }
    case 'binary':
      return `LENGTH(${column}) ${to.name === 'binary' ? '<>' : '>'} ${capacityOf(to)}`;
    case 'integer':
    case 'decimal':
      return anyOf(
        source === 'text' && `${column} NOT REGEXP '^ *[-+]?[.]?[0-9][-+.eE0-9]* *$'`,
        source !== 'integer' && source !== 'bits' && roundsAt(column, from, to.scale ?? 0),
        outOfRange(source === 'text' ? exact(column, from) : column, to),
      );
    case 'float':
      if (to.scale !== undefined) return roundsAt(column, from, to.scale);
      return source === 'float'
        ? `${column} <> CAST(${column} AS FLOAT)`
        : `${exact(column, from)} <> ${exact(`CAST(CAST(${column} AS ${to.name.toUpperCase()}) AS CHAR)`, to)}`;
    case 'date':
      return to.name === 'date'
        ? `CAST(${column} AS DATETIME(6)) <> CAST(${column} AS DATE)`
        : losesFraction(column, to);
    case 'time':
      return `${losesFraction(column, to)}${source === 'text' ? ` OR ${column} LIKE '%_-%' OR ${column} NOT LIKE '%:%'` : ''}`;
    default:
      return to.name === 'year' ? `${column} NOT REGEXP '^[0-9]{4}$'` : undefined;
  }
}

function notAmong(column: string, from: ColumnType, to: ColumnType, allowed: readonly string[]): string | undefined {
  if (from.name === 'set') {
    const lost = from.values?.filter((value) => !allowed.includes(value)) ?? [];
    return lost.map((value) => `FIND_IN_SET(${quoteText(value)}, ${column}) > 0`).join(' OR ');
  }
  // The server refuses a word that is no member, but takes a number for a mask of bits.
  if (to.name === 'set' && !from.values)
    return `${column} REGEXP '^[0-9]+$' AND ${column} NOT IN (${allowed.map(quoteText).join(', ')})`;
  if (allowed.length === 0) return `${column} IS NOT NULL`;
  // Text would match in another letter case, or as the position of a value.
  const value = from.values ? column : `CAST(CONVERT(${column} USING utf8mb4) AS BINARY)`;
  return `${value} NOT IN (${allowed.map(quoteText).join(', ')})`;
}

// Not by two casts: in a WHERE, both servers take casts that differ only in their precision for the same thing.
function losesFraction(column: string, { precision = 0 }: ColumnType): string {
  return `MICROSECOND(${column}) % ${10 ** (6 - precision)} <> 0`;
}

function roundsAt(column: string, from: ColumnType, scale: number): string {
  const value = familyOf(from) === 'text' ? exact(column, from) : column;
  const rounded = `ROUND(${value}, ${scale})`;
  // As a float, 19.99 is 19.9899997.
  return `${value} <> ${from.name === 'float' ? `CAST(${rounded} AS FLOAT)` : rounded}`;
}

// The server would refuse these too, but only once the steps before have committed.
function outOfRange(value: string, { name, unsigned, precision = 0, scale = 0 }: ColumnType): string {
  const bits = INTEGER_BITS[name];
  if (bits === undefined)
    return `ABS(${value}) >= ${10n ** BigInt(precision - scale)}${unsigned ? ` OR ${value} < 0` : ''}`;
  const limit = 2n ** BigInt(unsigned ? bits : bits - 1);
  return `${value} NOT BETWEEN ${unsigned ? 0 : -limit} AND ${limit - 1n}`;
}

function exact(value: string, type: ColumnType): string {
  return familyOf(type) === 'integer' || familyOf(type) === 'decimal' ? value : `CAST(${value} AS DECIMAL(65, 30))`;
}

/** Whether every value of the old type is one of the new. */
export function widens(from: ColumnType, to: ColumnType): boolean {
  const [source, target] = [familyOf(from), familyOf(to)];
  if (formatType(from) === formatType(to)) return true;
  if (isNumeric(from) && isNumeric(to)) return (!to.unsigned || from.unsigned === true) && widensNumber(from, to);
  if (source === 'date' && target === 'date' && (to.name === 'datetime' || from.name === to.name))
    return (from.precision ?? 0) <= (to.precision ?? 0);
  if (source === 'time' && target === 'time') return (from.precision ?? 0) <= (to.precision ?? 0);
  if (target !== 'text' && target !== 'binary') return false;
  if ((to.name === 'char' && from.name !== 'char') || to.name === 'binary') return false;
  if (source !== 'text' && source !== 'binary')
    return to.length === undefined && (source !== 'json' || to.name === 'longtext');
  const inBytes = source === 'text' && from.length !== undefined && (target === 'binary' || to.length === undefined);
  return (
    (source === target || target === 'binary') && capacityOf(from) * (inBytes ? WIDEST_CHARACTER : 1) <= capacityOf(to)
  );
}

function widensNumber(from: ColumnType, to: ColumnType): boolean {
  const bitsOf = (type: ColumnType): number => type.length ?? (INTEGER_BITS[type.name] ?? 0) - (type.unsigned ? 0 : 1);
  const digitsOf = (type: ColumnType): number =>
    type.precision === undefined ? Math.ceil(bitsOf(type) * Math.log10(2)) : type.precision - (type.scale ?? 0);
  if (familyOf(from) === 'float') return to.name === 'double' && to.scale === undefined;
  if (familyOf(to) === 'float')
    return to.scale === undefined && digitsOf(from) + (from.scale ?? 0) <= (to.name === 'double' ? 15 : 6);
  if (familyOf(to) === 'decimal') return digitsOf(from) <= digitsOf(to) && (from.scale ?? 0) <= (to.scale ?? 0);
  return (
    familyOf(from) !== 'decimal' &&
    bitsOf(from) <= bitsOf(to) &&
    (to.name !== 'bit' || from.name === 'bit' || from.unsigned === true)
  );
}

function capacityOf({ name, length }: ColumnType): number {
  return length ?? CAPACITIES[name.replace(/text|blob/, '')] ?? 0;
}

/** Whether the server only changes its dictionary, and copies no rows. */
export function keepsStorage(from: Column, to: Column): boolean {
  const [old, next] = [from.type, to.type];
  if (
    old.name !== next.name ||
    from.charset !== to.charset ||
    from.collation !== to.collation ||
    formatType(old) === formatType(next)
  )
    return false;
  if (old.values && next.values)
    return (
      old.name === 'enum' && next.values.length < 256 && old.values.every((value, at) => next.values?.[at] === value)
    );
  // A length takes a second byte beyond 255 bytes, and where that is depends on a character set that we may not know.
  const staysOnItsSide = [1, 3, WIDEST_CHARACTER].every(
    (width) => capacityOf(old) * width > 255 === capacityOf(next) * width > 255,
  );
  return old.name === 'varchar' && widens(old, next) && staysOnItsSide;
}
