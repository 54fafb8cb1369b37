/** The values, other than null, that a column can hold. */
export type ValueRange =
  | { readonly kind: 'integer'; readonly min: bigint; readonly max: bigint }
  | NumberRange
  /** `numeric`: the engine keeps a boolean as 0 or 1, and hands it back so. */
  | { readonly kind: 'boolean'; readonly numeric: boolean }
  | TextRange
  | { readonly kind: 'choice'; readonly values: readonly string[]; readonly several: boolean }
  | { readonly kind: 'uuid' }
  /** Bounds are days, `YYYY-MM-DD`, and both are included. `zones`: text may end in `Z` or an offset. */
  | { readonly kind: 'moment'; readonly first: string; readonly last: string; readonly zones: boolean }
  | { readonly kind: 'time'; readonly maxHours: number; readonly signed: boolean; readonly zones: boolean }
  | { readonly kind: 'json'; readonly maxDepth: number; readonly allowsNul: boolean }
  | { readonly kind: 'bytes'; readonly maxBytes?: number }
  | { readonly kind: 'list'; readonly items: ValueRange }
  /** A type whose values only the server can judge. */
  | { readonly kind: 'unknown' };

export interface NumberRange {
  readonly kind: 'number';
  /** Of the value once it is rounded to `scale` places. */
  readonly digits?: { readonly precision: number; readonly scale: number };
  /** Decimal places before that rounding. */
  readonly maxPlaces?: number;
  readonly largest?: number;
  /** The smallest magnitude above zero, where the engine refuses to round a smaller one to zero. */
  readonly smallest?: number;
  readonly unsigned?: boolean;
}

export interface TextRange {
  readonly kind: 'text';
  readonly maxCharacters?: number;
  /** In UTF-8. */
  readonly maxBytes?: number;
  /** Matches a character that the column cannot store. */
  readonly forbidden?: RegExp;
}

export const LARGEST_SINGLE = 3.4028234e38;

export function integerRange(bits: number, unsigned = false): ValueRange {
  const count = 1n << BigInt(bits);
  const min = unsigned ? 0n : -count / 2n;
  return { kind: 'integer', min, max: min + count - 1n };
}
