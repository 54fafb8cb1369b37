export interface SourceLocation {
  /** Absolute. */
  readonly file: string;
  readonly line?: number;
}

/** One thing that is wrong, and where. */
export interface Problem {
  readonly message: string;
  readonly location?: SourceLocation;
}

/** The class of a failure, which decides the CLI's exit code. */
export type ErrorCode = 'database' | 'migration' | 'history' | 'usage' | 'config' | 'entities' | 'patches' | 'question';

export interface OrmErrorOptions {
  /** What to do next. */
  readonly hint?: string;
  readonly location?: SourceLocation;
  readonly cause?: unknown;
}

/** Every failure that orm-cli foresees. Its message is complete without a stack trace and holds no password. */
export abstract class OrmError extends Error {
  abstract readonly code: ErrorCode;
  readonly hint?: string;
  readonly location?: SourceLocation;

  constructor(message: string, { hint, location, cause }: OrmErrorOptions = {}) {
    super(message, cause === undefined ? undefined : { cause });
    this.name = new.target.name;
    this.hint = hint;
    this.location = location;
  }
}

/** A flag or an argument is wrong, or the request cannot be carried out as given. */
export class UsageError extends OrmError {
  readonly code = 'usage';
}

export class ConfigError extends OrmError {
  readonly code = 'config';
}

/** Several problems that were found in one pass. */
export abstract class ProblemsError<Found extends Problem = Problem> extends OrmError {
  constructor(
    readonly problems: readonly Found[],
    options?: OrmErrorOptions,
  ) {
    super(problems.map((problem) => problem.message).join('\n'), options);
  }
}

/** The entities do not load, or do not describe a valid schema. */
export class EntityError extends ProblemsError {
  readonly code = 'entities';
}

export interface PatchProblem extends Problem {
  readonly code: 'patch-conflict' | 'patch-damaged' | 'patch-missing' | 'patch-orphaned' | 'patch-too-new';
  readonly hint: string;
  /** The id of the migration whose patch is at fault. */
  readonly migration: string;
  /** The key of the object concerned, such as `column:people.name`. */
  readonly object?: string;
}

/** Stored patches are damaged, orphaned or in conflict. */
export class PatchError extends ProblemsError<PatchProblem> {
  readonly code = 'patches';
}

/** Only the user can decide, and nothing was written. The hint has the flags that would answer. */
export class QuestionError extends OrmError {
  readonly code = 'question';
}

export interface ServerReport {
  /** SQLSTATE, or the system's code where no server answered. */
  readonly sqlState?: string;
  /** MySQL's error number. */
  readonly errno?: number;
  readonly detail?: string;
  /** Of the offending character in the statement, from 1. */
  readonly position?: number;
}

/** The server could not be reached, or refused a statement. */
export class DatabaseError extends OrmError {
  readonly code = 'database';

  constructor(
    message: string,
    readonly server: ServerReport = {},
    options?: OrmErrorOptions,
  ) {
    super(message, options);
  }
}

/** A step of a migration failed. */
export class MigrationError extends OrmError {
  readonly code = 'migration';
}

/** The history forbids the run. */
export class HistoryError extends OrmError {
  readonly code = 'history';
}

/** The message of anything that was thrown. */
export function messageOf(thrown: unknown): string {
  return typeof thrown === 'object' && thrown !== null && 'message' in thrown ? String(thrown.message) : String(thrown);
}
