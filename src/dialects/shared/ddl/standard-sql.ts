import type { ColumnType } from '../../../ingot/column';
import type { SequenceOptions } from '../../../ingot/ingot';
import type { ForeignKey } from '../../../ingot/table';
import type { Cast } from '../../../plan/change';
import { clauses, guard, words, type PlannedStep } from './planned-step';

// The clauses that every engine spells alike.

const NUMBER = /^-?\d+(\.\d+)?$/;

export function isNumberText(value: string): boolean {
  return NUMBER.test(value);
}

/** Whether one type holds numbers, and the other is an enum or a set with a value that is spelt as one of them. */
export function spellsNumbers(from: ColumnType, to: ColumnType, isNumber: (type: ColumnType) => boolean): boolean {
  const [{ values = [] }, other] = from.values ? [from, to] : [to, from];
  const hasItsScale = (value: string): boolean =>
    other.scale === undefined || (value.split('.')[1] ?? '').length === other.scale;
  return isNumber(other) && values.some((value) => isNumberText(value) && hasItsScale(value));
}

/** True of JSON text that repeats a key. Parsing keeps only one of them, and so loses a colon. */
export function repeatsKey(text: string, parsed: string): string {
  const colons = (value: string): string => `length(${value}) - length(replace(${value}, ':', ''))`;
  return `${colons(text)} > ${colons(parsed)}`;
}

export function referentialActions({ onDelete, onUpdate }: ForeignKey): string {
  return words(onDelete && `ON DELETE ${onDelete}`, onUpdate && `ON UPDATE ${onUpdate}`);
}

export function sequenceClauses({ start, increment, min, max, cache, cycle }: SequenceOptions): string {
  return words(
    start && `START WITH ${start}`,
    increment && `INCREMENT BY ${increment}`,
    min && `MINVALUE ${min}`,
    max && `MAXVALUE ${max}`,
    cache && `CACHE ${cache}`,
    cycle && 'CYCLE',
  );
}

/** The options that differ. One that is no longer given is set back to the engine's default. */
export function changedSequenceClauses(
  from: SequenceOptions,
  to: SequenceOptions,
  defaults: { readonly cache: string; readonly noCycle: string },
): string {
  const startOf = ({ start, increment, min, max }: SequenceOptions): string =>
    start ?? (increment?.startsWith('-') ? (max ?? '-1') : (min ?? '1'));
  const turnsAround = from.increment?.startsWith('-') !== to.increment?.startsWith('-');
  return words(
    startOf(from) !== startOf(to) && `START WITH ${startOf(to)}`,
    from.increment !== to.increment && `INCREMENT BY ${to.increment ?? 1}`,
    (from.min !== to.min || (turnsAround && !to.min)) && (to.min ? `MINVALUE ${to.min}` : 'NO MINVALUE'),
    (from.max !== to.max || (turnsAround && !to.max)) && (to.max ? `MAXVALUE ${to.max}` : 'NO MAXVALUE'),
    from.cache !== to.cache && `CACHE ${to.cache ?? defaults.cache}`,
    from.cycle !== to.cycle && (to.cycle ? 'CYCLE' : defaults.noCycle),
  );
}

type Relabel = Cast['relabel'];

export function relabelCase(value: string, relabel: Relabel, quoteText: (text: string) => string): string {
  const cases = relabel.map(([from, to]) => `WHEN ${quoteText(from)} THEN ${quoteText(to)}`);
  return `CASE ${value} ${cases.join(' ')} ELSE ${value} END`;
}

/** Rounds of replacements in which no result is another's source: where one would be, it goes by way of markers. */
export function relabelRounds(relabel: Relabel): Relabel[] {
  if (!relabel.some(([, to]) => relabel.some(([from]) => from === to))) return [relabel];
  return [relabel.map(([from], n) => [from, `<${n}>`]), relabel.map(([, to], n) => [`<${n}>`, to])];
}

/** Joins the conditions that are there with OR. Long ones get a line each. */
export function anyOf(...conditions: (string | false | undefined)[]): string | undefined {
  const [first, ...rest] = conditions.filter(Boolean);
  return clauses(first, ...rest.map((condition) => `OR ${condition}`)) || undefined;
}

/** Fails if the table has a row that meets the condition, or without one any row. `table` is quoted. */
export function rowGuard(table: string, condition: string | undefined, message: string): PlannedStep {
  return guard(clauses(`SELECT 1 FROM ${table}`, condition && `WHERE ${condition}`, 'LIMIT 1'), message);
}

const OR_BACKFILL = ', give it a default, or generate the migration with --backfill';
const OR_USING = ', or convert them with an expression (--using)';

export function valueMessage(path: string): string {
  return `${path} is required, but some rows have no value for it. Fill them${OR_BACKFILL}.`;
}

export function misfitMessage(path: string, type: string, readsDates = false): string {
  const why = readsDates ? ', or whose order of day, month and year would be a guess' : '';
  return `${path} holds values that do not fit ${type}${why}. Correct those rows${OR_USING}.`;
}

/** For a step of `down`, which no flag shapes. */
export function withoutFlagAdvice(step: PlannedStep): PlannedStep {
  return step.kind === 'guard'
    ? { ...step, message: step.message.replace(OR_BACKFILL, '').replace(OR_USING, '') }
    : step;
}

export const DISCARD_NOTE =
  'There is no cast back, so the values are emptied. To keep them, write the inverse expression here.';
