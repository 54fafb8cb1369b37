import type { CommandDefinition } from '../command';
import { DRY_RUN, YES } from './migrate-options';

interface Options {
  to?: string;
  steps?: number;
  all?: boolean;
  dryRun?: boolean;
  yes?: boolean;
}

export const migrateDownCommand: CommandDefinition<Options> = {
  name: 'migrate down',
  summary: 'revert the migration that was applied last',
  description: 'Reverts the migration that was applied last, or several. It asks before it loses data.',
  options: [
    { flags: '--steps <n>', description: 'revert this many', value: 'count', conflicts: ['to', 'all'] },
    { flags: '--to <id>', description: 'revert all that were applied after this one, which stays', conflicts: ['all'] },
    { flags: '--all', description: 'revert every migration' },
    DRY_RUN,
    YES,
  ],
  connects: true,
  examples: [
    ['migrate down', 'revert the last one'],
    ['migrate down --to add-tasks', 'go back to the state after that one'],
    ['migrate down --all --yes', 'revert everything, unasked'],
  ],
  async run(context, { to, steps, all, dryRun, yes }) {
    return (await import('./migrate-run')).runDown(context, { to, steps, all, dryRun, yes });
  },
};
