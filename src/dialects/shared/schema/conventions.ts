import type { SequenceOptions } from '../../../ingot/ingot';
import type { SchemaObject } from '../../../ingot/objects';
import type { Table } from '../../../ingot/table';

/** What an engine makes of a definition: its conventions, its defaults, and what it would refuse or ignore. */
export interface Conventions {
  /** The engine's name, for messages. */
  readonly label: string;
  readonly defaultSchema?: string;
  /** Where every primary key has the same name. */
  readonly primaryKeyName?: string;
  /** A column numbers its rows from a sequence, not with `AUTO_INCREMENT`. */
  readonly ownsSequences: boolean;
  /** A trigger calls a function, rather than having a body. */
  readonly triggersCallFunctions: boolean;
  /** A computed column is stored unless it says otherwise. */
  readonly storesComputed: boolean;
  /** RESTRICT is the same as NO ACTION. */
  readonly restrictsByDefault: boolean;
  /** The expression that gives a new UUID. */
  readonly newUuid: string;
  /** The language of a routine that names none. */
  languageOf(body: string): string | undefined;
  /** The table as the catalog will report it. */
  canonicalTable(table: Table): Table;
  /** Without the options that have their default value. `type` is the sequence's unless the options give one. */
  canonicalSequence(options: SequenceOptions, type: string): SequenceOptions;
  /** Why the engine would refuse the object, or ignore a part of it. Each reason completes "<the object>: ". */
  refusals(object: SchemaObject, table: Table | undefined): Reasons;
  /** What the engine accepts but the author may not mean. */
  doubts(object: SchemaObject): Reasons;
}

/** A list that can be written as conditions: whatever is no string is no reason. */
export type Reasons = readonly (string | false | undefined)[];

export interface SequenceDefaults {
  readonly lowest: bigint;
  readonly highest: bigint;
  readonly cache: string;
}

export function withoutDefaults(
  options: SequenceOptions,
  { lowest, highest, cache }: SequenceDefaults,
): SequenceOptions {
  const ascends = !options.increment?.startsWith('-');
  const [min, max] = ascends ? ['1', String(highest)] : [String(lowest), '-1'];
  const start = ascends ? (options.min ?? min) : (options.max ?? max);
  const usual: Record<string, string> = { increment: '1', min, max, start, cache };
  return Object.fromEntries(
    Object.entries(options).filter(([key, value]) => value !== undefined && value !== usual[key]),
  );
}

export function sequenceRefusals({ start, increment, min, max, cache }: SequenceOptions): Reasons {
  const ascends = !increment?.startsWith('-');
  const [low, high] = [min ?? (ascends ? '1' : undefined), max ?? (ascends ? undefined : '-1')];
  const isAbove = (left?: string, right?: string): boolean => Boolean(left && right && BigInt(left) > BigInt(right));
  return [
    increment === '0' && 'incrementBy cannot be 0.',
    cache?.startsWith('-') && 'cache cannot be negative.',
    isAbove(low, high) && 'minValue is above maxValue.',
    (isAbove(low, start) || isAbove(start, high)) && 'startWith is outside minValue and maxValue.',
  ];
}
