import type { ColumnType } from '../../../../ingot/column';
import { formatType } from '../../schema/types';
import { familyOf, isNumeric } from './type-families';

const INTEGER_DIGITS: Readonly<Partial<Record<string, number>>> = { smallint: 5, integer: 10, bigint: 19 };
const EXACT_DIGITS: Readonly<Partial<Record<string, number>>> = { real: 6, 'double precision': 15 };
const FRACTION_DIGITS = 6;

/** Whether every value of the old type is one of the new. */
export function widens(from: ColumnType, to: ColumnType): boolean {
  const [source, target] = [familyOf(from), familyOf(to)];
  if (isBytes(from) || isBytes(to)) return isBytes(to);
  if (target === 'text' && isUnbounded(to)) return !to.array || from.array === true;
  if (from.array !== to.array) return false;
  if (isNumeric(from) && isNumeric(to)) return widensNumber(from, to);
  if (source === 'boolean') return isNumeric(to) || target === 'boolean';
  if (source !== target) return false;
  if (source === 'text')
    return (from.length ?? Infinity) <= (to.length ?? Infinity) && (to.name === 'varchar' || from.name === to.name);
  if (from.name === 'date') return true;
  if (from.name !== to.name && !to.name.startsWith('timestamp')) return from.name === 'jsonb' || from.name === 'cidr';
  if (from.name === 'bit') return from.length === to.length;
  return (
    (from.length ?? Infinity) <= (to.length ?? Infinity) &&
    (from.precision ?? FRACTION_DIGITS) <= (to.precision ?? FRACTION_DIGITS)
  );
}

function widensNumber(from: ColumnType, to: ColumnType): boolean {
  if (familyOf(from) === 'float') return to.name === from.name || to.name === 'double precision';
  const scaleOf = (type: ColumnType): number =>
    type.name === 'numeric' && type.precision === undefined ? Infinity : (type.scale ?? 0);
  const digitsOf = (type: ColumnType): number =>
    INTEGER_DIGITS[type.name] ?? (type.precision ?? Infinity) - (type.scale ?? 0);
  if (familyOf(to) === 'float') return digitsOf(from) + scaleOf(from) <= (EXACT_DIGITS[to.name] ?? 0);
  const onlyPartlyFilled = familyOf(from) === 'decimal' && familyOf(to) === 'integer' ? 1 : 0;
  return scaleOf(from) <= scaleOf(to) && digitsOf(from) <= digitsOf(to) - onlyPartlyFilled;
}

/** Whether the server can take the stored values as they are, with no rewrite of the table. */
export function keepsStorage(from: ColumnType, to: ColumnType): boolean {
  if (formatType(from) === formatType(to)) return true;
  if (from.array || from.enum || !widens(from, to)) return false;
  const isVarying = ({ name }: ColumnType): boolean => ['varchar', 'text', 'citext'].includes(name.toLowerCase());
  if (isVarying(from) && isVarying(to)) return true;
  return from.name === to.name && from.name !== 'char' && (to.precision === undefined || from.scale === to.scale);
}

export function isUnbounded({ name, length }: ColumnType): boolean {
  return length === undefined && name !== 'bpchar' && name !== 'name';
}

export function isBytes({ name, array }: ColumnType): boolean {
  return name === 'bytea' && !array;
}
