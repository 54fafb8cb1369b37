import type { ObjectKey } from '../object-keys';

/** What a migration does to an object that others may depend on. Patches store these words. */
export type Disturbance =
  /** Dropped, if only to be made again. */
  | 'removed'
  | 'renamed'
  /** A column's type or collation changes, or a table's default collation. */
  | 'retyped'
  /** A value of a column's enum is renamed, or a composite type loses a field's name. */
  | 'relabelled'
  /** A column's nullability or numbering changes on an engine that restates the whole column for that. */
  | 'restated'
  /** A function's body is replaced. */
  | 'redefined'
  /** A table gains a column, or a composite type's fields change. */
  | 'reshaped'
  /** A table's rows are updated. */
  | 'updated'
  /** Its definition differs afterwards in any way. */
  | 'changed';

export interface Dependency {
  readonly on: ObjectKey;
  /** What the dependent cannot sit through: it is dropped before, and restored after. */
  readonly brokenBy: readonly Disturbance[];
  /** `firm`: it must exist first. `likely`: a name in free SQL suggests so, which gives way in a cycle. */
  readonly order: 'firm' | 'likely' | 'none';
}

export function firmly(on: ObjectKey, ...brokenBy: Disturbance[]): Dependency {
  return { on, brokenBy, order: 'firm' };
}
