import type { CommandDefinition } from '../command';
import { DRY_RUN } from './migrate-options';

export const migrateUpCommand: CommandDefinition<{ to?: string; steps?: number; dryRun?: boolean }> = {
  name: 'migrate up',
  summary: 'apply the pending migrations',
  description: 'Applies the pending migrations, oldest first. After a failure or a crash, run it again: it resumes.',
  options: [
    { flags: '--to <id>', description: 'stop after this migration', conflicts: ['steps'] },
    { flags: '--steps <n>', description: 'apply at most this many', value: 'count' },
    DRY_RUN,
  ],
  connects: true,
  examples: [
    ['migrate up', 'apply all that are pending'],
    ['migrate up --to add-tasks', 'stop after that one'],
    ['migrate up --dry-run > deploy.sql', 'save the SQL for a review'],
  ],
  run: async (context, { to, steps, dryRun }) => (await import('./migrate-run')).runUp(context, { to, steps, dryRun }),
};
