import type { SequenceOptions } from '../../../ingot/ingot';
import type { Deferrable } from '../../../ingot/table';
import type { EnumValues, SequenceSettings, SqlCondition, WholeNumber } from '../../decorators/column-options';
import { isSql, type Sql } from '../../decorators/sql';
import type { Deferrability } from '../../decorators/table-options';
import type { ConditionDraft } from '../../draft';

export function textOf(sql: string | Sql): string;
export function textOf(sql: string | Sql | undefined): string | undefined;
export function textOf(sql: string | Sql | undefined): string | undefined {
  return isSql(sql) ? sql.text : sql;
}

export function conditionOf(condition: SqlCondition): ConditionDraft {
  return isSql(condition) ? condition.text : condition;
}

/** An ingot has no `false`. */
export function flag(value: boolean | undefined): true | undefined {
  return value || undefined;
}

export function upper<Word extends string>(word: Word): Uppercase<Word> {
  return word.toUpperCase() as Uppercase<Word>;
}

export function deferrableOf(value: Deferrability | undefined): Deferrable | undefined {
  return typeof value === 'string' ? (value.toLowerCase() as Deferrable) : value ? 'immediate' : undefined;
}

/** A numeric TypeScript enum also maps each number back to its name, which is no value. */
export function valuesOf(values: EnumValues): readonly string[] {
  if (Array.isArray(values)) return values;
  const members = values as Readonly<Record<string, string | number>>;
  return Object.entries(members).flatMap(([key, value]) => (members[value] === Number(key) ? [] : String(value)));
}

export function sequenceOptionsOf(settings: SequenceSettings): SequenceOptions {
  const digits = (value: WholeNumber | undefined): string | undefined =>
    value === undefined ? value : String(BigInt(value));
  const { startWith, incrementBy, minValue, maxValue, cache, isCycle } = settings;
  return {
    start: digits(startWith),
    increment: digits(incrementBy),
    min: digits(minValue),
    max: digits(maxValue),
    cache: digits(cache),
    cycle: flag(isCycle),
  };
}
