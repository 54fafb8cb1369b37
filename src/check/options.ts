import type { RunOptions } from '../migrations/running/run';
import type { Finding } from './finding';

/** Aborting ends a replay, and removes its scratch database. */
export interface CheckOptions extends RunOptions {
  /** Also compare the database with the migrations. It is only read. */
  readonly db?: boolean;
  /** Also run each migration up, down and up in a scratch database. */
  readonly replay?: boolean;
  /** An empty database for the replay. */
  readonly scratchUrl?: string;
  /** Kinds of hazard that are errors unless they are accepted, or `all`. */
  readonly failOn?: readonly string[];
  /** The git revision to be merged into. Its migrations must be unchanged, run first in a replay, and are not judged. */
  readonly since?: string;
}

export interface CheckResult {
  /** Whether no finding is an error. */
  readonly ok: boolean;
  readonly findings: readonly Finding[];
}
