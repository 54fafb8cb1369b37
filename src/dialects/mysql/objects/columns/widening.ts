import type { Column, ColumnType } from '../../../../ingot/column';
import { formatType } from '../../schema/types';
import { familyOf, isNumeric } from './type-families';

export const INTEGER_BITS: Readonly<Partial<Record<string, number>>> = {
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

export function capacityOf({ name, length }: ColumnType): number {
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
