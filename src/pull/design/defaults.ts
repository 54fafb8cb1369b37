import type { Column, ColumnDefault, ColumnType } from '../../ingot/column';
import { same } from '../../ingot/equality';
import { quotedString } from '../../sql/quoting';
import { UsageError } from '../../support/errors';
import { sqlTemplate } from '../source/literals';
import type { Value } from '../source/syntax';
import { isBoolean, valuesOf } from './column-types';
import type { Design } from './design';

const NUMERIC = /int$(?<!point)|^(?:integer|numeric|decimal|real|float|double|double precision|year)$/;

/** The plainest `defaultValue` that gives the column's default back. */
export function defaultValueOf(column: Column, design: Design): Value {
  const { default: target } = column;
  if (!target) return undefined;
  const type = column.type.enum ? { ...column.type, values: valuesOf(column.type, design) } : column.type;
  const candidates =
    target.kind === 'literal' ? readingsOf(target.value, column) : [withoutPrecision(target.sql), target.sql];
  const plain = candidates.find((candidate) => same(defaultFor(candidate, type, design), target));
  if (plain !== undefined) return plain;
  if (target.kind === 'literal') return sqlTemplate(quotedString(target.value, design.capabilities.quoting));
  // In parentheses, MySQL's `now()` is not taken for CURRENT_TIMESTAMP.
  return sqlTemplate(same(design.types.expressionOf(target.sql, type), target) ? target.sql : `(${target.sql})`);
}

export function withoutPrecision(clock: string): string {
  return clock.replace(/\(\d\)$/, '');
}

function readingsOf(text: string, column: Column): Value[] {
  const { name, array } = column.type;
  if (array)
    return [
      text === '{}'
        ? []
        : text
            .slice(1, -1)
            .split(',')
            .map((item) => (NUMERIC.test(name) ? Number(item) : item)),
      text,
    ];
  if (isBoolean(column)) return [true, false];
  if (name.startsWith('json')) return [parsed(text), text];
  return NUMERIC.test(name) && Number.isFinite(Number(text)) ? [Number(text), text] : [text];
}

// In a literal, the key `__proto__` would set the prototype.
function parsed(json: string): Value {
  try {
    return json.includes('__proto__') ? undefined : (JSON.parse(json) as Value);
  } catch {
    return undefined;
  }
}

function defaultFor(value: Value, type: ColumnType, { types }: Design): ColumnDefault | undefined {
  try {
    return types.defaultOf(value, type);
  } catch (error) {
    if (error instanceof UsageError) return undefined;
    throw error;
  }
}
