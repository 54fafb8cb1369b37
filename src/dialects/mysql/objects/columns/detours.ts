import type { ColumnType } from '../../../../ingot/column';
import { asFloat, toSixDigits } from './floats';
import { hasZone, inUtc } from './times';
import { familyOf, isNumeric } from './type-families';

/** What has to happen before a MODIFY that would otherwise change values, or refuse some that fit. */
export interface Detour {
  /** The type that the column takes first. */
  readonly via?: ColumnType;
  /** Spells the same values in another way, so it is harmless if the run stops after it. */
  readonly update?: { readonly value: string; readonly where: string };
  readonly note: string;
}

const LONGEST_NUMBER = 67;
const LONGEST_INTEGER = 20;

/** `column` is quoted. */
export function detourOf(column: string, from: ColumnType, to: ColumnType, isMariaDb = false): Detour | undefined {
  const [source, target] = [familyOf(from), familyOf(to)];
  if ((source === 'list' && isNumeric(to)) || (isNumeric(from) && target === 'list')) {
    const length = Math.max(LONGEST_NUMBER, ...(from.values ?? []).map((value) => value.length));
    return {
      via: { name: 'varchar', length },
      note: 'By way of text, or a number would stand for the position of a value.',
    };
  }
  if (isMariaDb && source === 'text' && target === 'integer') {
    return {
      via: { name: 'decimal', precision: LONGEST_INTEGER, scale: 0 },
      note: 'By way of a decimal, or 36.00 would not be read as a whole number.',
    };
  }
  if (source === 'text' && target === 'date') {
    return {
      update: { value: inUtc(column, to), where: hasZone(column) },
      note: 'The server cannot read a zone in text.',
    };
  }
  if (
    from.name === 'float' &&
    (to.name === 'double' || target === 'decimal' || (target === 'text' && from.scale === undefined))
  ) {
    const value = from.scale === undefined ? toSixDigits(column) : `ROUND(${column}, ${from.scale})`;
    return {
      via: { name: 'double' },
      update: { value, where: `${column} = ${asFloat(value)}` },
      note: 'A float would widen 19.99 to 19.9899997, and is written with six digits only.',
    };
  }
  return undefined;
}
