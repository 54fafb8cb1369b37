import type { DatabaseError } from '../../../support/errors';
import type { Carrier } from '../carrying/carrier';
import type { DatabaseConfig } from '../connection/database-config';
import type { Session } from '../connection/session';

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

/** Settings of the session, by the server's names for them. */
export type StepSettings = Readonly<Record<string, string | number>>;

/** The SQL that makes some settings, and the SQL that puts back what they were. */
export interface SettingsScope {
  readonly enter: string;
  readonly leave: string;
}

/** Given all the statements of a migration, turns each into the one to send. */
export type Confinement = (statements: readonly string[]) => (sql: string) => string;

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
  /** Only a development database has it. */
  readonly development: HistoryTable;
  /** The name of the database that they are in. */
  readonly database: string;
  /** The expression for the time of a new row, and one that reads `applied_at` as ISO 8601 in UTC. */
  readonly now: string;
  readonly appliedAt: string;
}

/** What steps leave in the session for later ones, and running them again would not give: `SET @id = LAST_INSERT_ID()`. */
export interface SessionValues {
  /** To be called before each statement is sent. Resolves to that statement, or to the dynamic SQL that it executes. */
  follow(sql: string): Promise<string>;
  /** The values as text for the journal, if there are any. */
  save(): Promise<string | undefined>;
  restore(saved: string): Promise<void>;
  /** Whether `restore` does all that this `session` statement did. */
  holds(sql: string): boolean;
}

/** All that differs between engines when migrations run, bound to one session. */
export interface Runtime {
  readonly lock: DeployLock;
  /** Starts a transaction. */
  readonly begin: string;
  /** Makes our settings again, whatever a migration has set. Complete once `findHistory` or `prepare` has run. */
  readonly reset: string;
  /** What a step that judges rows runs under, so that it sees them all. */
  impliedSettings(step: { readonly kind: 'sql' | 'guard'; readonly sql: string }): StepSettings;
  scopeOf(settings: StepSettings): SettingsScope;
  /** Where a statement with these settings would fail on hidden rows: what shows them, for its own transaction. */
  uncovering(sql: string, settings: StepSettings): Promise<SettingsScope | undefined>;
  /** Resolves to what keeps the generated statements of a migration from reaching an object of another schema. */
  confinement(): Promise<Confinement>;
  /** Readies the session for writing: its settings, and the configured schema. */
  prepare(): Promise<void>;
  findHistory(): Promise<HistoryTables>;
  /** Reads the same whatever a step has set in the session. */
  literal(text: string): string;
  /** For one migration, given its statements. */
  sessionValues(statements: readonly string[]): SessionValues;
  /** Loaded only for a migration that carries. */
  carrier(): Promise<Carrier>;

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
  /** Whether it was refused only because earlier migrations of its transaction have not committed. */
  needsCommit(error: DatabaseError): boolean;
  /** What to do about an error, where the server does not say. */
  advice(error: DatabaseError): string | undefined;
}

export type OpenRuntime = (session: Session, config: DatabaseConfig) => Runtime;
