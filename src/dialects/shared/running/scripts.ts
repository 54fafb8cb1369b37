import type { DatabaseConfig } from '../connection/database-config';
import type { Session } from '../connection/session';
import type { Runtime, HistoryTables } from './runtime';

/** What a script is written for. */
export interface ScriptSubject {
  readonly config: DatabaseConfig;
  readonly session: Session;
  readonly runtime: Runtime;
  readonly tables: HistoryTables;
  /** Of all its steps. */
  readonly statements: readonly string[];
}

/** Keeps in the journal what steps leave in the session, so that `migrate up` can resume after a script. */
export interface ScriptValues {
  /** What must come before a statement. To be called for each, in order. */
  follow(sql: string): string[];
  /** An expression for the journal's `session_values`. */
  saved(): string;
  /** The statements that bring a journal's values back. */
  restoring(saved: string): string[];
}

/** Writes for the engine's own command-line client. All that it gives is terminated. */
export interface ScriptClient {
  /** As the script names them. */
  readonly tables: HistoryTables;
  /** Undoes what a migration has set in the session. */
  readonly reset: string;
  /** The whole script, which holds the migration lock and ends at its first error. */
  file(blocks: readonly string[]): string;
  /** Reaches the server as it is written: the client finds no command of its own in it. */
  statement(sql: string): string;
  /** The same, for one that runs outside a transaction. */
  standalone(sql: string): string;
  /** Fails with the message if the query returns a row. */
  guard(sql: string, message: string): string;
  stop(message: string): string;
  /** Shows a statement's block the rows that are hidden from the account. Only for use inside a transaction. */
  uncovered(sql: string, block: string): string;
  /** Whether a statement that counts as `transactional` may have to run outside one. */
  mayRefuseTransaction(sql: string): boolean;
  /** For one migration, given its statements. */
  values(statements: readonly string[]): ScriptValues;
}

/** Writes files for the engine's own command-line client. */
export interface Scripts {
  /** Our settings, and then each statement, terminated. */
  scriptBlocks(statements: readonly string[], schema: string | undefined): string[];
  scriptClient(subject: ScriptSubject): ScriptClient;
}
