// By arithmetic, since CAST(… AS FLOAT) rounds nothing on MySQL 8.0.19.

/** The number that a float would hold. Veltkamp's split, by 2^29 + 1, keeps the first 24 of a double's 53 bits. */
export function asFloat(value: string): string {
  return `(${value} * 536870913e0 - (${value} * 536870913e0 - ${value}))`;
}

/** The number that a float is written as. One too small for a float becomes 0. */
export function toSixDigits(value: string): string {
  return `ROUND(${value} + 0e0, 5 - FLOOR(LOG10(GREATEST(ABS(${value}), 1e-32))))`;
}
