import type { CommandDefinition } from '../command';
import { DRY_RUN, ID, YES } from './migrate-options';

export const migrationDownCommand: CommandDefinition<{ dryRun?: boolean; yes?: boolean }> = {
  name: 'migration:down',
  summary: 'revert one migration',
  argument: ID,
  options: [DRY_RUN, YES],
  connects: true,
  examples: [['migration:down add-tasks', 'revert that migration and no other']],
  run: async (context, { dryRun, yes }, only) =>
    (await import('./migrate-run')).runDown(context, { only, dryRun, yes }),
};
