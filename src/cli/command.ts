import type { Config } from '../config/config';
import type { ExitCode } from './exit-codes';
import type { Output } from './output';

/**
 * One command. Every command's file is loaded for `--help`, so it imports only types and small constants, and reaches
 * its work through `await import()`.
 */
export interface CommandDefinition<Options = never> {
  /** `check`, or `migrate up` for one of a group. */
  readonly name: string;
  /** One line in lower case, for the list of commands. */
  readonly summary: string;
  /** For the command's own help. Default: the summary. */
  readonly description?: string;
  readonly argument?: { readonly syntax: string; readonly description: string };
  /** `--config` and `--json` are added to these. */
  readonly options?: readonly OptionDefinition[];
  /** Shows `--url` in the help. */
  readonly connects?: boolean;
  /** What follows `orm-cli `, and what that does. */
  readonly examples: readonly (readonly [command: string, meaning: string])[];
  /** `argument` is empty where an optional one is left out. */
  run(context: CommandContext, options: Options, argument: string): Promise<Outcome>;
}

export interface OptionDefinition {
  /** `--dry-run`, `-y, --yes` or `--to <id>`. */
  readonly flags: string;
  readonly description: string;
  /** `count` is a whole number from 1; `repeated` collects every use into a list. Default: the text as given. */
  readonly value?: 'count' | 'repeated';
  readonly choices?: readonly string[];
  readonly required?: boolean;
  /** Options that cannot go with this one, by their names in `Options`. */
  readonly conflicts?: readonly string[];
}

export interface CommandContext {
  readonly output: Output;
  /** Whether someone is there to answer the prompts of `prompts.ts`. */
  readonly interactive: boolean;
  /** Loads the config, honouring `--config` and `--url`. */
  config(): Promise<Config>;
  /** From this call on, SIGINT and SIGTERM abort the signal instead of ending the process. A second one ends it. */
  interruption(): AbortSignal;
}

export interface Outcome {
  /** What `--json` prints, after `ok` and the `database` that was named. */
  readonly json: object;
  /** Default: done. */
  readonly exitCode?: ExitCode;
}
