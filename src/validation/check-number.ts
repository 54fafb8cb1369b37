import type { NumberRange } from '../dialects/shared/schema/value-range';

// Drivers hand bigints and decimals back as text, so text counts as a number. The bounds on its size are far above
// any column's, and keep the arithmetic quick.
const INTEGER = /^[+-]?\d{1,1000}$/;
const DECIMAL = /^[+-]?(?=\.?\d)(\d{0,1000})(?:\.(\d{1,1000}))?(?:e([+-]?\d{1,3}))?$/i;

function textOf(value: unknown): string {
  return typeof value === 'number' || typeof value === 'bigint' || typeof value === 'string' ? String(value) : '';
}

export function checkInteger(value: unknown, min: bigint, max: bigint): string | undefined {
  const text = textOf(value);
  if (!INTEGER.test(text)) return 'must be a valid integer';
  if (BigInt(text) < min || BigInt(text) > max) return `must be between ${min} and ${max}`;
  const rounded = typeof value === 'number' && !Number.isSafeInteger(value);
  return rounded ? 'must be a bigint or a string, as a number of this size is not exact' : undefined;
}

export function checkNumber(value: unknown, range: NumberRange): string | undefined {
  const { digits, maxPlaces = Infinity, largest, smallest, unsigned } = range;
  const text = textOf(value);
  const [match, whole = '', fraction = '', exponent = '0'] = DECIMAL.exec(text) ?? [];
  if (!match) return 'must be a valid number';
  const mantissa = BigInt(whole + fraction);
  const magnitude = Math.abs(Number(text));
  if (unsigned && text.startsWith('-')) return 'must not be negative';
  if (largest !== undefined && magnitude > largest) return `must be between -${largest} and ${largest}`;
  if (smallest !== undefined && mantissa > 0n && magnitude < smallest) {
    return `must be 0, or at least ${smallest} away from it`;
  }
  const places = fraction.length - Number(exponent);
  if (places > maxPlaces) return `must have at most ${maxPlaces} decimal places`;
  if (!digits) return undefined;
  const { precision, scale } = digits;
  const units = shifted(mantissa, scale - places);
  return units < 10n ** BigInt(precision)
    ? undefined
    : `must have at most ${precision - scale} digits before the decimal point`;
}

/** Times a power of ten, rounded half up as the servers do. */
function shifted(value: bigint, places: number): bigint {
  const factor = 10n ** BigInt(Math.abs(places));
  return places >= 0 ? value * factor : (value + factor / 2n) / factor;
}
