import type { CommandDefinition } from '../command';
import { DRY_RUN, ID } from './migrate-options';

export const migrationUpCommand: CommandDefinition<{ dryRun?: boolean }> = {
  name: 'migration:up',
  summary: 'apply one migration',
  argument: ID,
  options: [DRY_RUN],
  connects: true,
  examples: [['migration:up add-tasks', 'apply that migration and no other']],
  run: async (context, { dryRun }, only) => (await import('./migrate-run')).runUp(context, { only, dryRun }),
};
