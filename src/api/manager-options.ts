import type { RunOptions } from '../migrations/running/run';
import type { Answers, Questioner } from '../plan/questioner';
import { UsageError } from '../support/errors';
import { didYouMean } from '../support/suggest';

export interface ManagerOptions {
  /** Where the search for a config starts, and the paths of an inline one. Default: the working folder. */
  readonly cwd?: string;
  /** Overrides the config's `url` and `connection`. */
  readonly url?: string;
  /** `.env.NAME` is read before `.env`. It must exist. */
  readonly env?: string;
}

export interface CreateMigrationOptions extends Answers {
  /** Write a file to fill in by hand. */
  readonly empty?: boolean;
  /** Write the newest migration again, with its id and the answers that still apply. */
  readonly amend?: boolean;
  /** Record the new state with no steps, for a change that hand-written SQL makes. */
  readonly stateOnly?: boolean;
  /** Give the steps, and write nothing. */
  readonly dryRun?: boolean;
  /** Trade the single transaction for short locks. Default: the config's `online`. */
  readonly online?: boolean;
  /** Is asked what the answers leave open. Without one, that throws a `QuestionError`. */
  readonly questioner?: Questioner;
}

export interface MigrationOptions extends RunOptions {
  /** Give the SQL, and change nothing. */
  readonly dryRun?: boolean;
  /** Revert even where data is lost. */
  readonly yes?: boolean;
}

export interface ResetOptions extends RunOptions {
  /** Go ahead even where values are lost. */
  readonly yes?: boolean;
  /** The name of the database. It marks one that orm-cli neither made nor found empty as a development database. */
  readonly development?: string;
}

export interface MigrateDevOptions extends CreateMigrationOptions, ResetOptions {}

export interface MigrateOptions extends MigrationOptions {
  /** End with this migration as the last one applied. */
  readonly to?: string;
  /** Apply or revert at most this many. */
  readonly steps?: number;
}

/** A caller without types who misspells `dryRun` must not get the real thing. */
export function onlyKnown<Options extends object>(
  options: Options,
  known: readonly (keyof Options & string)[],
): Options {
  if (typeof options !== 'object' || options === null) {
    throw new UsageError(`the options must be an object, with any of ${known.join(', ')}.`);
  }
  const unknown = Object.keys(options).find((key) => !known.some((name) => name === key));
  if (unknown === undefined) return options;
  throw new UsageError(`there is no option "${unknown}".${didYouMean(unknown, known)}`, {
    hint: `The options are ${known.join(', ')}.`,
  });
}
