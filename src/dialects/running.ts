import type { DatabaseError } from '../support/errors';

/** How a statement behaves towards the transaction around it. */
export type StatementKind =
  /** Begins or ends a transaction. */
  | 'control'
  /** Changes only the session, so a resumed run must repeat it. */
  | 'session'
  | 'read'
  /** A rollback undoes it. */
  | 'transactional'
  /** Commits by itself, as a whole or not at all. */
  | 'standalone'
  /** Runs code that may commit. */
  | 'call'
  /** Several statements, some of which commit by themselves. */
  | 'script';

/** The server's own lock, which ends with the connection at the latest. */
export interface DeployLock {
  /** Does not wait. */
  tryAcquire(): Promise<boolean>;
  /** Describes the session that has the lock, if one does. */
  holder(): Promise<string | undefined>;
  /** Why the lock may not keep every other run out. */
  caveat(): Promise<string | undefined>;
  /** Throws if the lock can be lost while the session lives on, and was. */
  assertHeld(): Promise<void>;
  /** Resolves to whether the lock was still held. */
  release(): Promise<boolean>;
  /** Frees whatever the lock itself has opened. */
  close(): Promise<void>;
}

export interface HistoryTable {
  /** Quoted and qualified, so that no step can point it elsewhere. */
  readonly name: string;
  readonly exists: boolean;
  readonly creation: string;
}

export interface HistoryTables {
  readonly applied: HistoryTable;
  readonly journal: HistoryTable;
  /** The expression for the time of a new row, and one that reads `applied_at` as ISO 8601 in UTC. */
  readonly now: string;
  readonly appliedAt: string;
}

/** All that differs between engines when migrations run, bound to one session. */
export interface Executor {
  readonly lock: DeployLock;
  /** Starts a transaction. */
  readonly begin: string;
  /** Undoes what a migration has set in the session, and sets the lock timeout. */
  readonly reset: string;
  /** Readies the session for writing: its settings, and the configured schema. */
  prepare(): Promise<void>;
  findHistory(): Promise<HistoryTables>;
  quoteText(text: string): string;
  /** For the parameter at an index, from 0. */
  placeholder(index: number): string;

  classify(sql: string): StatementKind;
  /** Tells, during one step, whether a `transactional` statement writes to a table whose storage cannot roll back. */
  rollbackEscapes(): (sql: string) => Promise<boolean>;
  /** Runs a statement outside any transaction. */
  runStandalone(sql: string): Promise<void>;
  /**
   * The state of the objects that a `standalone` statement names. If it is the same later, the statement has not run, or
   * may safely run again. Absent where the catalog cannot tell.
   */
  fingerprint(sql: string): Promise<string | undefined>;
  /** Whether the server is still working on a statement of a run that has died. */
  isRunning(sql: string): Promise<boolean>;

  /** Whether the statement gave up waiting for another session, and may succeed later. */
  isLockFailure(error: DatabaseError): boolean;
  /** Whether the statement was refused only because a transaction is open. */
  refusesTransaction(error: DatabaseError): boolean;
  /** What to do about an error, where the server does not say. */
  advice(error: DatabaseError): string | undefined;
}
