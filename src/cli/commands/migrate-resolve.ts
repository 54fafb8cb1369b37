import type { Resolution } from '../../migrations/commands/resolve';
import type { CommandDefinition } from '../command';
import { ID } from './migrate-options';

type Flag = 'applied' | 'reverted' | 'acceptChecksum' | 'stepDone' | 'stepRedo';

const CHOICES: readonly (readonly [flag: Flag, resolution: Resolution, description: string, outcome: string])[] = [
  ['applied', 'applied', 'record it as applied', 'is recorded as applied'],
  ['reverted', 'reverted', 'record it as not applied, and list its finished steps', 'is recorded as not applied'],
  ['acceptChecksum', 'accept-checksum', 'accept an edit to steps that have run', 'is accepted as it is written now'],
  ['stepDone', 'step-done', 'the step in doubt had its whole effect', 'will resume after the step that was in doubt'],
  ['stepRedo', 'step-redo', 'the step in doubt had no effect', 'will resume with the step that was in doubt'],
];

export const migrateResolveCommand: CommandDefinition<Partial<Record<Flag, boolean>>> = {
  name: 'migrate resolve',
  summary: 'correct the history, running nothing',
  argument: ID,
  options: CHOICES.map(([, resolution, description]) => ({ flags: `--${resolution}`, description })),
  connects: true,
  examples: [
    ['migrate resolve add-tasks --applied', 'its SQL was run by hand'],
    ['migrate resolve add-tasks --reverted', 'give up a half-applied migration'],
  ],
  async run(context, options, given) {
    const { output } = context;
    const [choice, another] = CHOICES.filter(([flag]) => options[flag]);
    if (choice === undefined || another !== undefined) {
      const { UsageError } = await import('../../support/errors');
      throw new UsageError(`give exactly one of ${CHOICES.map(([, resolution]) => `--${resolution}`).join(', ')}.`);
    }
    const [, resolution, , outcome] = choice;
    const { resolveMigration } = await import('../../migrations/commands/resolve');
    const { watching } = await import('./migrate-run');
    const result = await resolveMigration(await context.config(), given, resolution, watching(context));
    output.progress();
    output.print(`${result.id} ${outcome}.`);
    if (resolution === 'reverted' && result.steps[0]?.direction === 'up') {
      output.print('These steps had run. Undo by hand whatever is left of them:');
      for (const { step, state, statement } of result.steps) {
        output.print(
          `  ${step}. ${statement.trim().replaceAll('\n', '\n     ')}${state === 'done' ? '' : ' (in doubt)'}`,
        );
      }
    }
    return { json: result };
  },
};
