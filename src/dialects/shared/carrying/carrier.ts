import { MigrationError } from '../../../support/errors';
import type { StepSettings } from '../running/runtime';

/** The options by which a step keeps what hangs on an object in the database, and the entities do not mention. */
export interface Carrying {
  /** It drops the object. What hangs on that is kept under this label. */
  readonly saves?: string;
  /** It creates the object, which gets what was saved under this label. */
  readonly restores?: string;
  /** It does both, in one statement. */
  readonly preserves?: true;
  /** It is an UPDATE, which no trigger of its table may see. */
  readonly triggers?: false;
}

/** What a statement works on, as far as something can hang on that. `rows` are those of an UPDATE. */
export interface Subject {
  readonly kind: 'view' | 'routine' | 'type' | 'trigger' | 'policy' | 'index' | 'constraint' | 'column' | 'rows';
  readonly action: 'drop' | 'create' | 'restate';
  readonly name: string | readonly string[];
}

/** A statement with what goes around it. Where that commits by itself, it may be sent any number of times. */
export interface Surrounded {
  readonly before: readonly string[];
  readonly sql: string;
  readonly settings?: StepSettings;
  readonly after: readonly string[];
}

export interface Reading<Load> {
  /** Absent where nothing hangs on the object, or there is no such object. */
  readonly load?: Load;
  readonly warning?: string;
}

/** One engine's way to take what hangs on an object, and to give it back. A load is JSON. */
export interface Carrier<Load = unknown> {
  subjectOf(sql: string): Subject | undefined;
  /**
   * Looks at the statement's subject, and changes nothing. Throws if this account could not give the load back.
   * `pending` are the statements that have yet to run before it, and may give the subject its name.
   */
  read(sql: string, pending: readonly string[]): Promise<Reading<Load>>;
  /** Makes the statement let go of the load. */
  release(load: Load, statement: Surrounded): Surrounded;
  /** Gives the load to the statement's subject. */
  restore(load: Load, statement: Surrounded): Promise<Surrounded>;
  /** For a script: a query that returns a row if there is a load. */
  probe(sql: string): Promise<string>;
  /** For a script: a statement that keeps the load until its transaction ends, and what stands for the load there. */
  readInScript?(sql: string, slot: number): { readonly reading: string; readonly load: Load };
}

export class CarryingError extends MigrationError {}

export function cannotCarry(what: string, why: string, remedy: string): CarryingError {
  return new CarryingError(`${what} could not be made again as it is: ${why}. ${remedy}`);
}
