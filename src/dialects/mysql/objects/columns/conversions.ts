import type { ColumnType } from '../../../../ingot/column';
import type { Cast } from '../../../../plan/change';
import { anyOf, repeatsKey } from '../../../shared/ddl/standard-sql';
import { quoteText } from '../../quote';
import { asFloat, toSixDigits } from './floats';
import { hasZone, inUtc, unclearTime, withoutZone } from './times';
import { familyOf, isNumeric } from './type-families';
import { capacityOf, INTEGER_BITS, widens } from './widening';

/** True of a row whose value the server would change, even in strict mode. `column` is quoted. */
export function misfitCondition(
  column: string,
  from: ColumnType,
  to: ColumnType,
  { allowed, undoes }: Cast,
): string | undefined {
  const target = familyOf(to);
  if (target === 'list') return allowed && notAmong(column, from, to, allowed);
  if (from.values && isNumeric(to)) return narrowing(`CONCAT(${column})`, { name: 'text' }, to);
  if (widens(from, to)) return undefined;
  if (to.name === 'float' && to.scale === undefined && familyOf(from) !== 'float' && undoes) {
    // A float holds more digits than the six that it is written with, and `up` has brought them out.
    const held = `CAST(${asFloat(column)} AS ${familyOf(from) === 'text' ? 'DOUBLE' : `DECIMAL(65, ${from.scale ?? 0})`})`;
    return `${column} <> ${held} AND (${narrowing(column, from, to)})`;
  }
  // The detour writes a float in full where six digits do not tell it.
  const isBlurred = `${column} <> ${asFloat(`CONCAT(${column})`)}`;
  const isFloatText = from.name === 'float' && from.scale === undefined && target === 'text';
  return narrowing(isFloatText ? `IF(${isBlurred}, CONCAT(${column} + 0e0), CONCAT(${column}))` : column, from, to);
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
    case 'bits':
      return anyOf(
        source === 'text' && notANumber(column, exact(column, from)),
        source !== 'integer' && source !== 'bits' && roundsAt(column, from, to.scale ?? 0),
        outOfRange(source === 'text' ? exact(column, from) : column, to),
      );
    case 'float':
      return anyOf(source === 'text' && notANumber(column, `${column} + 0e0`), blursAs(column, from, to));
    case 'date':
      return source === 'text' ? misfitDate(column, to) : losesTime(column, to);
    case 'time':
      return anyOf(source === 'text' && unclearTime(column, to), losesFraction(column, to));
    case 'json':
      return misfitJson(column);
    default:
      return to.name === 'year' ? `${column} NOT REGEXP '^(0000|19[0-9]{2}|2[01][0-9]{2})$'` : undefined;
  }
}

// MySQL keeps a number as a double or in 64 bits, so each run of digits must be there again once it is parsed.
function misfitJson(column: string): string | undefined {
  const parsed = `CAST(JSON_EXTRACT(${column}, '$') AS CHAR)`;
  const runs = `REGEXP_REPLACE(REPLACE(${column}, '.', ''), '[^0-9u]+|u([[:xdigit:]]{4})?', '","')`;
  return anyOf(
    `NOT JSON_VALID(${column})`,
    repeatsKey(column, parsed),
    `${column} REGEXP '[0-9.]{16}' AND EXISTS (SELECT 1
    FROM JSON_TABLE(CONCAT('["', ${runs}, '"]'), '$[*]' COLUMNS (orm_digits BLOB PATH '$')) AS runs
    WHERE LOCATE(TRIM('0' FROM orm_digits), CAST(REPLACE(${parsed}, '.', '') AS BINARY)) = 0)`,
  );
}

/** Or one so small that it is read as 0. */
function notANumber(column: string, read: string): string {
  return `${column} NOT REGEXP '^ *[-+]?[.]?[0-9][-+.eE0-9]* *$' OR ${read} = 0 AND ${column} REGEXP '^[^eE]*[1-9]'`;
}

function blursAs(column: string, from: ColumnType, to: ColumnType): string {
  const stored = to.name === 'float' ? asFloat(column) : `CAST(${column} AS DOUBLE)`;
  const source = familyOf(from);
  if (to.scale !== undefined) {
    const read = `CAST(${stored} AS DECIMAL(65, ${to.scale}))`;
    return `${roundsAt(column, from, to.scale)} OR CAST(${column} AS DECIMAL(65, ${to.scale})) <> ${read}`;
  }
  const written = to.name === 'float' ? toSixDigits(column) : `CAST(${stored} AS CHAR)`;
  if (source === 'float') return `${column} <> ${stored} AND ${column} <> ${written}`;
  if (source === 'text' && to.name === 'float') return `${column} + 0e0 <> ${written}`;
  const type = `DECIMAL(65, ${source === 'text' ? 30 : (from.scale ?? 0)})`;
  return `${exact(column, from)} <> CAST(${written} AS ${type})`;
}

// Text that the MODIFY would refuse must not get as far as the UPDATE before it.
function misfitDate(column: string, to: ColumnType): string | undefined {
  const local = withoutZone(column);
  return anyOf(
    unclearTime(column, to),
    `${column} IS NOT NULL AND CAST(${local} AS DATETIME) IS NULL`,
    to.precision !== 6 && losesTime(to.name === 'date' ? local : `CAST(${local} AS DATETIME(6))`, to),
    to.name === 'timestamp' && `${hasZone(column)} AND COALESCE(UNIX_TIMESTAMP(${inUtc(column, to)}), 0) = 0`,
  );
}

function losesTime(column: string, to: ColumnType): string {
  return to.name === 'date' ? `CAST(${column} AS DATETIME(6)) <> CAST(${column} AS DATE)` : losesFraction(column, to);
}

function notAmong(column: string, from: ColumnType, to: ColumnType, allowed: readonly string[]): string | undefined {
  if (from.name === 'set') {
    const lost = from.values?.filter((value) => !allowed.includes(value)) ?? [];
    return lost.map((value) => `FIND_IN_SET(${quoteText(value)}, ${column}) > 0`).join(' OR ');
  }
  // The server refuses a word that is no member, but takes a number for a mask of bits.
  if (to.name === 'set' && !from.values && !isNumeric(from))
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
  const rounded = familyOf(from) === 'float' ? `CAST(${value} AS DECIMAL(65, ${scale}))` : `ROUND(${value}, ${scale})`;
  // As a float, 19.99 is 19.9899997.
  return `${value} <> ${from.name === 'float' ? asFloat(rounded) : rounded}`;
}

// The server would refuse these too, but only once the steps before have committed.
function outOfRange(value: string, { name, length, unsigned, precision = 0, scale = 0 }: ColumnType): string {
  if (name === 'bit') return `${value} NOT BETWEEN 0 AND ${2n ** BigInt(length ?? 1) - 1n}`;
  const bits = INTEGER_BITS[name];
  if (bits === undefined)
    return `ABS(${value}) >= ${10n ** BigInt(precision - scale)}${unsigned ? ` OR ${value} < 0` : ''}`;
  const limit = 2n ** BigInt(unsigned ? bits : bits - 1);
  return `${value} NOT BETWEEN ${unsigned ? 0 : -limit} AND ${limit - 1n}`;
}

function exact(value: string, type: ColumnType): string {
  return familyOf(type) === 'integer' || familyOf(type) === 'decimal' ? value : `CAST(${value} AS DECIMAL(65, 30))`;
}
