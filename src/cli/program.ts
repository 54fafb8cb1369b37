import { Command, InvalidArgumentError, Option } from 'commander';
import { version } from '../../package.json';
import type { CommandDefinition, OptionDefinition } from './command';
import type { SharedOptions } from './execute';

const GROUP_SUMMARIES: Readonly<Record<string, string>> = { migrate: 'Apply, revert and inspect migrations.' };

const EXAMPLES: CommandDefinition['examples'] = [
  ['init', 'start a project'],
  ['migration:create add-tasks', 'write a migration for what changed in the entities'],
  ['migrate up', 'apply it'],
  ['migrate down', 'revert it'],
  ['check', 'in CI: fail if a migration is missing'],
];

const URL: OptionDefinition = { flags: '--url <url>', description: "the database, in place of the config's" };

const SHARED: readonly OptionDefinition[] = [
  { flags: '-c, --config <file>', description: 'the config, if not the nearest orm.config.json or .ts' },
  { flags: '--json', description: 'print the result as one JSON object, and never ask' },
];

/** Parsing throws a `CommanderError`, where commander would print an error or exit. */
export function createProgram(definitions: readonly CommandDefinition[]): Command {
  const program = new Command('orm-cli')
    .description('Schema migrations from decorated classes, for PostgreSQL, MySQL and MariaDB.')
    .version(version, '-v, --version', 'print the version')
    .helpOption('-h, --help', 'print this help')
    .addHelpText('after', examplesText(EXAMPLES))
    .configureOutput({ outputError: () => {} })
    .enablePositionalOptions()
    .exitOverride();
  for (const option of [URL, ...SHARED]) program.addOption(optionOf(option).hideHelp());
  for (const definition of definitions) addCommand(program, definition);
  return program.configureHelp({ visibleCommands, subcommandTerm });
}

function addCommand(program: Command, definition: CommandDefinition): void {
  const { name, summary, description = sentence(summary), argument, options = [], connects, examples } = definition;
  const [first = name, second] = name.split(' ');
  const command = second ? groupOf(program, first).command(second) : program.command(first);
  command.summary(summary).description(description).addHelpText('after', examplesText(examples));
  if (argument) command.argument(argument.syntax, argument.description);
  for (const option of [...options, URL, ...SHARED])
    command.addOption(optionOf(option).hideHelp(option === URL && !connects));

  command.action(async () => {
    const { execute } = await import('./execute');
    const given = { ...program.opts<SharedOptions>(), ...command.opts<SharedOptions>() };
    await execute(given, (context) => definition.run(context, given as never, command.args[0] ?? ''));
  });
}

function groupOf(program: Command, name: string): Command {
  const known = program.commands.find((command) => command.name() === name);
  return (
    known ??
    program
      .command(name)
      .description(GROUP_SUMMARIES[name] ?? '')
      .helpCommand(false)
  );
}

function optionOf({ flags, description, value, choices, required = false, conflicts = [] }: OptionDefinition): Option {
  const option = new Option(flags, description).makeOptionMandatory(required).conflicts([...conflicts]);
  if (choices) option.choices(choices);
  if (value === 'count') option.argParser(parseCount);
  if (value === 'repeated') option.argParser((text, earlier: string[] = []) => [...earlier, text]);
  return option;
}

function parseCount(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError('It must be a whole number, 1 or more.');
  return Number(text);
}

/** `migrate up` and its kin stand in the list themselves, not their group. */
function visibleCommands(program: Command): Command[] {
  return program.commands.flatMap((command) => (command.commands.length > 0 ? command.commands : command));
}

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
