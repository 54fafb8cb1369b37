import type { DependencyGraph } from '../ingot/dependencies/graph';
import type { ObjectKey } from '../ingot/object-keys';
import type { Change } from './change';
import type { EngineRules } from './engine-rules';
import type { Lingering } from './lingering';
import type { EnumPair } from './pairing/pair-enums';
import type { FieldPairs } from './pairing/pair-fields';
import type { TablePair } from './pairing/pairs';
import type { Renames } from './renames';

/** Two ingots, and what is known of the way from one to the other. Every manager reads the same one. */
export interface Comparison {
  readonly before: DependencyGraph;
  readonly after: DependencyGraph;
  readonly rules: EngineRules;
  readonly tables: readonly TablePair[];
  readonly enums: readonly EnumPair[];
  readonly fields: FieldPairs;
  readonly renames: Renames;
  readonly lingering: Lingering;
  /** Old objects that another change needs out of its way. */
  readonly broken: ReadonlySet<ObjectKey>;
  /** A failure rolls all of it back. */
  readonly inOneTransaction: boolean;
  /** This is a `down`: what it brings back has lost its data. */
  readonly reversing: boolean;
}

/** Finds the changes to one kind of object, in any order. */
export interface Manager {
  changes(comparison: Comparison): Change[];
}

/** Whether a table needs no look: it is the same on both sides, and no change to another can reach it. */
export function isAtRest({ untouched }: TablePair, { broken, renames }: Comparison): boolean {
  return untouched === true && broken.size === 0 && !renames.movesTablesOrColumns;
}
