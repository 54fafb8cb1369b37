import type { Finding } from './finding';

/** Is told what a check is doing. */
export interface Observer {
  /** Is given the name of each database that the check talks to, without its password. */
  readonly onConnect?: (database: string) => void;
  readonly onProgress?: (text: string) => void;
}

export interface CheckOptions extends Observer {
  /** Also compare the database with the migrations. It is only read. */
  readonly db?: boolean;
  /** Also run each migration up, down and up in a scratch database. */
  readonly replay?: boolean;
  /** An empty database for the replay. */
  readonly scratchUrl?: string;
  /** Kinds of hazard that are errors unless they are accepted, or `all`. */
  readonly failOn?: readonly string[];
  /** A git revision. Only the migrations that it lacks are searched for hazards. */
  readonly since?: string;
  /** Aborting ends a replay, and removes its scratch database. */
  readonly signal?: AbortSignal;
}

export interface CheckResult {
  /** Whether no finding is an error. */
  readonly ok: boolean;
  readonly findings: readonly Finding[];
}
