import type { CommandDefinition } from '../command';
import { EXIT } from '../exit-codes';
import { CREATION_OPTIONS, creationOptions, type CreationFlags } from './creation-options';

export const migrationCreateCommand: CommandDefinition<CreationFlags> = {
  name: 'migration:create',
  summary: 'write a migration for what changed',
  description:
    'Compares the entities with the migrations so far, and writes one for the difference. It needs no database. ' +
    'Exits with 5 if nothing changed, and with 3 if a question needs an answer.',
  argument: { syntax: '[name]', description: 'default: a name derived from the changes' },
  options: [{ flags: '--dry-run', description: 'print the SQL and write nothing' }, ...CREATION_OPTIONS],
  examples: [
    ['migration:create add-tasks', 'write it'],
    ['migration:create --dry-run', 'only look at the SQL'],
    ['migration:create --amend', 'fold one more edit into the newest migration'],
    ['migration:create --rename people.name=full_name', 'keep the values'],
    ['migration:create --backfill people.login=email', 'fill it from another column'],
  ],

  async run(context, flags, name) {
    const { output } = context;
    const config = await context.config();
    const [{ createMigration }, { creationJson, printCreation }, options] = await Promise.all([
      import('../../migrations/generation/create-migration'),
      import('../creation-summary'),
      creationOptions(context, flags, name),
    ]);
    const result = await createMigration(config, options);

    printCreation(result, output);
    return { json: creationJson(result, output), exitCode: result.status === 'no-change' ? EXIT.noChange : EXIT.done };
  },
};
