import type { CommandDefinition } from '../command';

interface Options {
  readonly out?: string;
}

const FIRST_TIME = 'Next, `orm-cli db:baseline` adopts the database.';
const NEXT_TIME =
  'Next, `orm-cli migration:create` records any change, and `orm-cli migrate resolve --applied` marks it as made here.';

export const dbPullCommand: CommandDefinition<Options> = {
  name: 'db:pull',
  summary: 'write entities for an existing database',
  description:
    'Reads the database, changing nothing in it, and writes a class for each table and view. Classes that exist are ' +
    'updated where they differ, and keep their methods, comments and property names.',
  options: [{ flags: '--out <folder>', description: 'the folder for new entities (default: entities)' }],
  connects: true,
  examples: [
    ['db:pull', 'write or update the entities; db:baseline then adopts the database'],
    ['db:pull --out src/models', 'write them into another folder'],
  ],
  async run({ config, output, interruption }, { out }) {
    const { pullEntities } = await import('../../pull/pull-entities');
    const { readPatchFiles } = await import('../../migrations/generation/patch-files');
    const settings = await config();
    const { style } = output;
    const { database, fileChanges, notPulled, warnings } = await pullEntities(settings, {
      out,
      onConnect: (label) => output.database(label),
      signal: interruption(),
    });

    const listed = fileChanges.map(({ path, action }) => ({ path: output.path(path), action }));
    const colours = { created: style.green, updated: style.yellow, removed: style.red };
    for (const { path, action } of listed) output.print(`${colours[action](action)}  ${path}`);
    for (const warning of warnings) output.warn(warning);
    for (const { message, location } of notPulled) output.warn({ message: `not pulled: ${message}`, location });
    if (listed.length > 0) output.print(readPatchFiles(settings).patches.length > 0 ? NEXT_TIME : FIRST_TIME);
    else if (notPulled.length + warnings.length === 0) output.print('The entities match the database already.');
    return {
      json: {
        database,
        fileChanges: listed,
        notPulled: notPulled.map((problem) => output.problemJson(problem)),
        warnings: warnings.map((problem) => output.problemJson(problem)),
      },
    };
  },
};
