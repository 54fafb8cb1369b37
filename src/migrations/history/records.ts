import type { Direction } from '../files/step';

/** The version of both tables' layout, and of the checksums in them. Every row carries it. */
export const HISTORY_FORMAT = 1;

/** Of a journal row that holds a step's state. An earlier release would resume without it, so it must refuse. */
export const STATE_FORMAT = 2;

export interface AppliedRecord {
  readonly id: string;
  /** Counts up in the order of applying. */
  readonly ordinal: number;
  readonly checksum: string;
  readonly sourceHash?: string;
  /** ISO 8601, in UTC. */
  readonly appliedAt: string;
}

/** A step of a migration that is under way. Guards and session settings get none: they run again. */
export interface JournalEntry {
  readonly id: string;
  /** From 1. */
  readonly step: number;
  readonly direction: Direction;
  readonly state: 'started' | 'done';
  /** The SQL as it was sent, or the label of the code. */
  readonly statement: string;
  /** Of this step and all before it. */
  readonly checksum: string;
  /** Of the catalog before the step. Absent where the catalog cannot tell whether it ran. */
  readonly fingerprint?: string;
  /** What later steps may read from the session: as the step left it, or if it is not done, as it found it. */
  readonly sessionValues?: string;
}

/** A migration that has run in part. */
export interface Unfinished {
  readonly id: string;
  readonly direction: Direction;
  readonly done: readonly JournalEntry[];
  /** Started, with no word of its end. */
  readonly inDoubt?: JournalEntry;
  /** What its steps have read from the database, by their numbers. */
  readonly states?: ReadonlyMap<number, unknown>;
}

export interface HistoryState {
  /** In the order of applying. */
  readonly applied: readonly AppliedRecord[];
  readonly unfinished: readonly Unfinished[];
}

/** How many steps of a migration are behind it. */
export function finishedSteps(unfinished: Unfinished | undefined): number {
  return unfinished?.done.at(-1)?.step ?? 0;
}
