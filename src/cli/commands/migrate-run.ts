import type { MigrateDownOptions } from '../../migrations/commands/migrate-down';
import type { MigrateUpOptions } from '../../migrations/commands/migrate-up';
import type { RunEvent, RunOptions } from '../../migrations/running/run';
import type { MigrateResult } from '../../migrations/running/tasks/run-tasks';
import type { CommandContext, Outcome } from '../command';
import type { Output } from '../output';

export async function runUp(context: CommandContext, options: MigrateUpOptions): Promise<Outcome> {
  const { migrateUp } = await import('../../migrations/commands/migrate-up');
  return report(context.output, await migrateUp(await context.config(), { ...options, ...watching(context) }));
}

export async function runDown(context: CommandContext, options: MigrateDownOptions): Promise<Outcome> {
  const { migrateDown } = await import('../../migrations/commands/migrate-down');
  const confirm = askingAbout(context, 'Revert anyway?');
  const result = await migrateDown(await context.config(), { ...options, confirm, ...watching(context) });
  return report(context.output, result);
}

/** On a terminal: what lists the risks, and asks. */
export function askingAbout({ output, interactive }: CommandContext, question: string): MigrateDownOptions['confirm'] {
  if (!interactive) return undefined;
  return async (risks) => {
    output.progress();
    for (const risk of risks) output.note(`${output.style.yellow('!')} ${risk}`);
    return (await import('../prompts')).confirm(question, false);
  };
}

/** Shows a run's events as they come, and lets a signal stop it. */
export function watching({ output, interruption }: CommandContext): RunOptions {
  return { signal: interruption(), onEvent: (event) => show(output, event) };
}

function show(output: Output, event: RunEvent): void {
  const { green, dim } = output.style;
  switch (event.kind) {
    case 'connected':
      return output.database(event.database);
    case 'warning':
      return output.warn(event.warning);
    case 'waiting':
      output.note(`Another run holds the migration lock: ${event.holder}.`);
      return output.progress('Waiting for the lock');
    case 'resuming':
      return output.note(`Resuming ${event.id} at step ${event.step} of ${event.steps}.`);
    case 'step':
      return output.progress(`${event.id}: step ${event.step} of ${event.steps}`);
    case 'retrying':
      return output.note(
        `A table that ${event.id} needs is busy. Trying again (${event.attempt} of ${event.attempts}).`,
      );
    case 'finished':
      output.progress();
      return output.print(
        `${green(event.direction === 'up' ? 'Applied' : 'Reverted')} ${event.id} ${dim(`(${event.durationMs} ms)`)}`,
      );
  }
}

function report(output: Output, result: MigrateResult): Outcome {
  const { direction, migrations, sql, warnings } = result;
  const nothing = `Nothing to ${direction === 'up' ? 'apply' : 'revert'}.`;
  output.progress();
  if (sql !== undefined) output.print(sql.trimEnd() || `-- ${nothing}`);
  else if (migrations.length === 0) output.print(nothing);
  return { json: { ...result, warnings: warnings.map((warning) => output.problemJson(warning)) } };
}
