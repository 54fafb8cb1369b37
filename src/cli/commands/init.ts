import type { DialectName } from '../../dialects/registry';
import type { InitResult } from '../../init/init-project';
import type { CommandDefinition } from '../command';

interface Options {
  readonly dialect?: string;
  readonly yes?: boolean;
  readonly config?: string;
  readonly env?: string;
}

export const initCommand: CommandDefinition<Options> = {
  name: 'init',
  summary: 'start a project in this folder',
  description:
    'Writes a config, the folders and an example entity, or configures a TypeORM project. It overwrites nothing.',
  options: [
    { flags: '--dialect <name>', description: 'the database engine, as the config names it' },
    { flags: '-y, --yes', description: 'take the defaults without asking' },
  ],
  examples: [
    ['init --yes', 'PostgreSQL in a local folder, with nothing to install'],
    ['init --dialect mysql', 'for a MySQL server'],
  ],

  async run({ output, interactive }, { dialect, yes, config: file, env }) {
    const { initProject } = await import('../../init/init-project');
    const chooseDialect = interactive && !yes ? askDialect : undefined;
    const result = await initProject({ cwd: process.cwd(), file, env, dialect, chooseDialect });

    const files = result.files.map(({ path, action }) => ({ path: output.path(path), action }));
    for (const { path, action } of files) {
      output.print(`${output.style[action === 'kept' ? 'dim' : 'green'](action.padEnd(8))} ${path}`);
    }
    output.print(`\n${nextSteps(result).join('\n')}`);
    const dialectOf = result.status === 'created' && { dialect: result.dialect };
    return { json: { status: result.status, ...dialectOf, fileChanges: files } };
  },
};

async function askDialect(choices: readonly DialectName[]): Promise<DialectName> {
  const { select } = await import('../prompts');
  return select(
    'Which database?',
    choices.map((value) => ({ name: value, value })),
  );
}

function nextSteps(result: InitResult): string[] {
  if (result.status === 'exists') return ['This project is already set up. Nothing was changed.'];
  const database = {
    embedded: ['The database is PostgreSQL in a local folder. To use a server, change DATABASE_URL in .env.'],
    unset: ['Set DATABASE_URL, in the environment or in .env.'],
    existing: [],
  }[result.database];
  const cli = process.env.npm_command === 'exec' ? '  npx orm-cli' : '  orm-cli';
  const commands = result.typeorm
    ? [
        'Found TypeORM. Review the config, turn `synchronize` off, then adopt your database:',
        `${cli} db:baseline --as-is`,
      ]
    : ['Next:', `${cli} migrate dev initial`];
  return [...database, ...commands];
}
