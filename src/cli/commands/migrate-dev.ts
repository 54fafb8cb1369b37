import type { CommandDefinition } from '../command';
import { CREATION_OPTIONS, type CreationFlags } from './creation-options';
import { DEVELOPMENT, YES } from './migrate-options';

export interface DevFlags extends CreationFlags {
  readonly yes?: boolean;
  readonly development?: string;
}

export const migrateDevCommand: CommandDefinition<DevFlags> = {
  name: 'migrate dev',
  summary: 'bring a development database to this checkout',
  description:
    'Makes the database if it is absent, reverts what the checkout no longer has, writes a migration if the entities ' +
    'changed, applies, and seeds a database that it found empty. It asks before a revert loses values.',
  argument: { syntax: '[name]', description: 'of the new migration. Default: a name derived from the changes' },
  options: [
    { flags: '--dry-run', description: 'print the plan, and change nothing' },
    ...CREATION_OPTIONS,
    YES,
    DEVELOPMENT,
  ],
  connects: true,
  examples: [
    ['migrate dev add-tags', 'after editing the entities'],
    ['migrate dev --amend', 'fold one more edit into that migration'],
    ['migrate dev', 'after a pull, a rebase or a switch of branches'],
  ],
  run: async (context, flags, name) => (await import('./dev-run')).runDev(context, flags, name),
};
