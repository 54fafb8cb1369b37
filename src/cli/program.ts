import { Command, InvalidArgumentError, Option } from 'commander';
import { version } from '../../package.json';
import type { CommandDefinition, OptionDefinition } from './command';
import type { SharedOptions } from './execute';

const GROUPS: Readonly<Record<string, string>> = { migrate: 'Apply, revert and inspect migrations.' };

const EXAMPLES: CommandDefinition['examples'] = [
  ['init', 'start a project'],
  ['migrate dev add-tasks', 'write a migration for what changed in the entities, and apply it'],
  ['migrate up', 'deploy the pending migrations'],
  ['check', 'in CI: fail if a migration is missing'],
];

const URL: OptionDefinition = { flags: '--url <url>', description: "the database, in place of the config's" };

const SHARED: readonly OptionDefinition[] = [
  { flags: '-c, --config <file>', description: 'the config, if not the nearest orm.config.json or .ts' },
  { flags: '--env <name>', description: 'read .env.<name> before .env' },
  { flags: '--json', description: 'print the result as one JSON object, and never ask' },
];

/** Parsing throws a `CommanderError`, where commander would print an error or exit. */
export function createProgram(definitions: readonly CommandDefinition[], writeOut: (text: string) => void): Command {
  const program = new Command('orm-cli')
    .description('Schema migrations from decorated classes, for PostgreSQL, MySQL and MariaDB.')
    .version(version, '-v, --version', 'print the version')
    .helpOption('-h, --help', 'print this help')
    .helpCommand(false)
    .addHelpText('after', `${examplesText(EXAMPLES)}\n\nEach command has a --help of its own.`)
    .configureOutput({ writeOut, outputError: () => {} })
    .enablePositionalOptions()
    .exitOverride();
  acceptSharedOptions(program);
  for (const [name, description] of Object.entries(GROUPS)) {
    const members = definitions.filter((definition) => definition.name.startsWith(`${name} `));
    const examples = examplesText(members.flatMap((member) => member.examples.slice(0, 1)));
    acceptSharedOptions(
      program.command(name).description(description).helpCommand(false).addHelpText('after', examples),
    );
  }
  const listed = definitions.map((definition) => addCommand(program, definition));
  return program.configureHelp({ visibleCommands: () => listed, subcommandTerm });
}

/** So that they may also stand before a command's name. */
function acceptSharedOptions(parent: Command): void {
  for (const option of [URL, ...SHARED]) parent.addOption(optionOf(option).hideHelp());
}

function addCommand(program: Command, definition: CommandDefinition): Command {
  const { name, summary, description = sentence(summary), argument, options = [], connects, examples } = definition;
  const [first = name, second] = name.split(' ');
  const command = (program.commands.find((group) => group.name() === first) ?? program).command(second ?? first);
  command.summary(summary).description(description).addHelpText('after', examplesText(examples));
  if (argument) command.argument(argument.syntax, argument.description);
  for (const option of [...options, URL, ...SHARED])
    command.addOption(optionOf(option).hideHelp(option === URL && !connects));

  return command.action(async () => {
    const { execute } = await import('./execute');
    const given = command.optsWithGlobals<SharedOptions & { dryRun?: boolean }>();
    if (!given.dryRun && options.some(({ flags }) => flags === '--dry-run')) refuseSwallowedDryRun(command);
    await execute(given, (context) => definition.run(context, given as never, command.args[0] ?? ''));
  });
}

// `npm run migrate --dry-run` gives the flag to npm, which then runs the script for real.
function refuseSwallowedDryRun(command: Command): void {
  if (process.env.npm_config_dry_run !== 'true') return;
  command.error('npm kept --dry-run for itself, so nothing was run. Put -- before it: npm run <script> -- --dry-run');
}

function optionOf({ flags, description, value, choices, required = false, conflicts = [] }: OptionDefinition): Option {
  const option = new Option(flags, description).makeOptionMandatory(required).conflicts([...conflicts]);
  if (choices) return option.choices(choices);
  if (value === 'count') return option.argParser(parseCount);
  if (value === 'repeated') return option.argParser((text, earlier: string[] = []) => [...earlier, parseText(text)]);
  return option.required ? option.argParser(parseText) : option;
}

// A shell variable that is not set leaves an empty value, or the next flag in its place. Neither may mean "default".
function parseText(text: string): string {
  if (text.trim() === '' || /^--[a-z-]+$/.test(text)) throw new InvalidArgumentError('Its value is missing.');
  return text;
}

function parseCount(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError('It must be a whole number, 1 or more.');
  return Number(text);
}

/** `migrate up` and its kin stand in the list themselves, not their group. */
function subcommandTerm(command: Command): string {
  const group = command.parent?.parent ? `${command.parent.name()} ` : '';
  return `${group}${command.name()}${command.usage().replace('[options]', '')}`;
}

function sentence(text: string): string {
  return `${text.charAt(0).toUpperCase()}${text.slice(1)}.`;
}

function examplesText(examples: CommandDefinition['examples']): string {
  const width = Math.max(...examples.map(([command]) => command.length));
  const lines = examples.map(([command, meaning]) => `  orm-cli ${command.padEnd(width)}  # ${meaning}`);
  return `\nExamples:\n${lines.join('\n')}`;
}
