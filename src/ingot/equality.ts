import { createHash } from 'node:crypto';

/** Fields that say where a definition came from, not what it is. */
const LABELS: ReadonlySet<string> = new Set(['className', 'property', 'junction']);

type Fields = Readonly<Record<string, unknown>>;

/** Deep equality of ingot data. Labels do not count, and an undefined field is an absent one. */
export function same(left: unknown, right: unknown): boolean {
  if (left === right) return true;
  if (!isObject(left) || !isObject(right)) return false;
  if (Array.isArray(left)) {
    return Array.isArray(right) && left.length === right.length && left.every((item, i) => same(item, right[i]));
  }
  for (const field in left) if (!same(left[field], right[field]) && !LABELS.has(field)) return false;
  for (const field in right)
    if (right[field] !== undefined && left[field] === undefined && !LABELS.has(field)) return false;
  return true;
}

/** Equal for whatever is `same`. Patches store it, so it must never change. */
export function hashOf(definition: unknown): string {
  return createHash('sha256').update(canonicalText(definition)).digest('hex').slice(0, 16);
}

function canonicalText(value: unknown): string {
  if (!isObject(value)) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(canonicalText).join(',')}]`;
  const fields = Object.keys(value).filter((field) => value[field] !== undefined && !LABELS.has(field));
  return `{${fields
    .sort()
    .map((field) => `${field}:${canonicalText(value[field])}`)
    .join(',')}}`;
}

function isObject(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null;
}
