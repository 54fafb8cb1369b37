import { UsageError } from '../support/errors';
import type { CommandContext, Outcome } from './command';
import { EXIT } from './exit-codes';
import { reportFailure } from './failure';
import { Interruption } from './interruption';
import { Output } from './output';
import { loadStyle } from './style';

const UNUSED_URL = '--url had no effect: this command connected to no database.';

export interface SharedOptions {
  readonly config?: string;
  readonly url?: string;
  readonly env?: string;
  readonly json?: boolean;
}

/** Does a command's work, reports how it went, and ends the process. */
export async function execute(
  { config: file, url, env, json = false }: SharedOptions,
  work: (context: CommandContext) => Promise<Outcome>,
): Promise<never> {
  const output = new Output(await loadStyle(), json);
  const interruption = new Interruption();
  // Work that has lost the race below must commit nothing more while the failure is reported.
  const abandoned = new AbortController();
  const context: CommandContext = {
    output,
    interactive: !json && process.stderr.isTTY && process.stdin.isTTY,
    config: async () => ({
      ...(await (await import('../config/load-config')).loadConfig({ file, url, env })),
      onConnectionWarning: (warning) => output.warnOnce(warning),
    }),
    interruption: () =>
      AbortSignal.any([
        abandoned.signal,
        interruption.listen(() => output.note('Stopping. Interrupt again to quit at once.')),
      ]),
  };

  // Exit code 0 must mean that the work is done, even if an entity or a migration ends the process.
  const onEarlyExit = (code: number): void => {
    if (interruption.exitCode !== undefined) return;
    const message = `the project's code called process.exit(${code}) before the command had finished.`;
    const hint = 'Look in the config, the entities, the migrations and the files that they import.';
    process.exitCode = reportFailure(new UsageError(message, { hint }), output, false);
  };
  process.once('exit', onEarlyExit);

  let exitCode: number;
  try {
    const outcome = await Promise.race([work(context), strayFailure()]);
    exitCode = outcome.exitCode ?? EXIT.done;
    // Or `check --url "$PRODUCTION"` would seem to vouch for a database that it never saw.
    if (url !== undefined && output.connectedTo === undefined) output.warn({ message: UNUSED_URL });
    if (json) output.printJson(exitCode === EXIT.done, outcome.json);
  } catch (thrown) {
    abandoned.abort();
    interruption.notice(thrown);
    const failed = reportFailure(thrown, output, interruption.exitCode !== undefined);
    exitCode = interruption.exitCode ?? failed;
  }
  process.off('exit', onEarlyExit);
  if (!(await output.flush())) exitCode ||= EXIT.failed;
  // The user's entities may have opened sockets or timers, which would keep the process alive.
  return process.exit(exitCode);
}

/** The user's code can throw where nothing awaits it, or await what never comes, which Node takes for success. */
function strayFailure(): Promise<never> {
  return new Promise((_, reject) => {
    process.on('uncaughtException', reject);
    process.once('beforeExit', () => reject(new Error('the command waits for a promise that nothing will settle.')));
  });
}
