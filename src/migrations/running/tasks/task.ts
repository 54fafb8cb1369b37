import type { Direction, RunnableMigration, Step } from '../../files/step';
import type { Unfinished } from '../../history/records';
import type { Run } from '../run';

/** One migration to run in one direction. */
export interface Task {
  readonly migration: RunnableMigration;
  readonly direction: Direction;
  readonly steps: readonly Step[];
  /** Whether all its steps commit at once. Otherwise each is journaled. */
  readonly atomic: boolean;
  /** What an earlier run left of it. */
  readonly unfinished?: Unfinished;
}

export function taskOf(run: Run, migration: RunnableMigration, direction: Direction, unfinished?: Unfinished): Task {
  const steps = migration[direction];
  // A migration in the older form may commit by itself, which only the journal can make safe.
  const journaled = !migration.transaction || unfinished !== undefined || steps.some(({ kind }) => kind === 'opaque');
  return { migration, direction, steps, atomic: run.capabilities.transactionalDdl && !journaled, unfinished };
}

export function isSessionStep({ runtime }: Run, step: Step): boolean {
  return step.kind === 'sql' && runtime.classify(step.sql) === 'session';
}

/** `applied` or `reverted`. */
export function pastOf(direction: Direction): string {
  return direction === 'up' ? 'applied' : 'reverted';
}
