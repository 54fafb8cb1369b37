import type { CreateOptions } from '../../migrations/generation/create-migration';
import type { Answers } from '../../plan/questioner';
import type { CommandContext, OptionDefinition } from '../command';

export interface CreationFlags extends Answers {
  readonly empty?: boolean;
  readonly amend?: boolean;
  readonly stateOnly?: boolean;
  readonly dryRun?: boolean;
  readonly online?: boolean;
}

export const CREATION_OPTIONS: readonly OptionDefinition[] = [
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
];

/** The flags as generating takes them, and on a terminal its prompts. */
export async function creationOptions(
  { output, interactive }: CommandContext,
  { empty, amend, stateOnly, dryRun, online, ...answers }: CreationFlags,
  name: string,
): Promise<CreateOptions> {
  const prompts = interactive && {
    questioner: (await import('../terminal-questioner')).terminalQuestioner,
    askName: async (suggested: string) => (await import('../prompts')).input('Name of the migration:', suggested),
    confirmFolder: async (folder: string) =>
      (await import('../prompts')).confirm(`The folder ${output.path(folder)} does not exist. Create it?`, true),
  };
  return { name: name || undefined, empty, amend, stateOnly, dryRun, online, answers, ...prompts };
}
