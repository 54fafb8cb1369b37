import { createHash } from 'node:crypto';
import type { Quoting } from '../sql/quoting';
import { spellingOf } from '../sql/wording';
import type { Table } from './table';

/** Fields that say where a definition came from, not what it is. */
export const LABELS: ReadonlySet<string> = new Set(['className', 'property', 'junction']);

const EXPRESSIONS: ReadonlySet<string> = new Set([
  'expression',
  'where',
  'when',
  'partitionBy',
  'bounds',
  'using',
  'withCheck',
]);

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

const twins = new WeakMap<Table, Table>();

/** `same`, remembered: one run compares most tables of a schema several times, and always finds them equal. */
export function sameTable(left: Table, right: Table | undefined): boolean {
  if (!right) return false;
  if (twins.get(left) === right || twins.get(right) === left) return true;
  const isSame = same(left, right);
  if (isSame) twins.set(left, right);
  return isSame;
}

/** Like `same`, but the conditions and expressions of a table's members may be spelt differently. */
export function equivalent(left: unknown, right: unknown, quoting: Quoting): boolean {
  const respell = (field: string, value: unknown): unknown =>
    EXPRESSIONS.has(field) && typeof value === 'string' ? spellingOf(value, quoting) : value;
  const respelt = (value: unknown): unknown => JSON.parse(JSON.stringify(value ?? null, respell));
  return same(left, right) || same(respelt(left), respelt(right));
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
