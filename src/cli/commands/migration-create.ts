import type { Answers } from '../../plan/questioner';
import type { CommandDefinition } from '../command';
import { EXIT } from '../exit-codes';

interface Options extends Answers {
  readonly empty?: boolean;
  readonly amend?: boolean;
  readonly stateOnly?: boolean;
  readonly dryRun?: boolean;
  readonly online?: boolean;
}

export const migrationCreateCommand: CommandDefinition<Options> = {
  name: 'migration:create',
  summary: 'write a migration for what changed',
  description:
    'Compares the entities with the migrations so far, and writes one for the difference. It needs no database. ' +
    'Exits with 5 if nothing changed, and with 3 if a question needs an answer.',
  argument: { syntax: '[name]', description: 'default: a name derived from the changes' },
  options: [
    { flags: '--dry-run', description: 'print the SQL and write nothing' },
    { flags: '--amend', description: 'write the newest migration again, with its id and its answers' },
    { flags: '--online', description: 'prefer short locks to a single transaction' },
    {
      flags: '--empty',
      description: 'write a migration to fill in by hand',
      conflicts: ['amend', 'stateOnly', 'online', 'rename', 'drop', 'allowDrops', 'using', 'backfill', 'default'],
    },
    { flags: '--state-only', description: 'record the change without steps, for DDL written by hand' },
    { flags: '--rename <path=name>', description: 'a table, column or enum value was renamed', value: 'repeated' },
    { flags: '--drop <path>', description: 'a table, column or enum value is really gone', value: 'repeated' },
    { flags: '--allow-drops', description: 'whatever else is missing is really gone' },
    { flags: '--using <column=sql>', description: "how to convert a column's values", value: 'repeated' },
    { flags: '--backfill <column=sql>', description: 'how to fill a newly required column', value: 'repeated' },
    {
      flags: '--default <column=sql>',
      description: "the default of a column with formn's hasDefault",
      value: 'repeated',
    },
  ],
  examples: [
    ['migration:create add-tasks', 'write it'],
    ['migration:create --dry-run', 'only look at the SQL'],
    ['migration:create --amend', 'fold one more edit into the newest migration'],
    ['migration:create --rename people.name=full_name', 'keep the values'],
    ['migration:create --backfill people.login=email', 'fill it from another column'],
  ],

  async run({ config, output, interactive }, { empty, amend, stateOnly, dryRun, online, ...answers }, name) {
    const settings = await config();
    const [{ createMigration }, { creationJson, printCreation }, { terminalQuestioner }] = await Promise.all([
      import('../../migrations/generation/create-migration'),
      import('../creation-summary'),
      import('../terminal-questioner'),
    ]);
    const prompts = interactive && {
      questioner: terminalQuestioner,
      askName: async (suggested: string) => (await import('../prompts')).input('Name of the migration:', suggested),
      confirmFolder: async (folder: string) =>
        (await import('../prompts')).confirm(`The folder ${output.path(folder)} does not exist. Create it?`, true),
    };
    const result = await createMigration(settings, {
      name: name || undefined,
      empty,
      amend,
      stateOnly,
      dryRun,
      online,
      answers,
      ...prompts,
    });

    printCreation(result, output);
    return { json: creationJson(result, output), exitCode: result.status === 'no-change' ? EXIT.noChange : EXIT.done };
  },
};
