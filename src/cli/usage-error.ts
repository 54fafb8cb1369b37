import type { CommanderError } from 'commander';
import { UsageError } from '../support/errors';
import { nearestName } from '../support/suggest';

/** What other tools call our commands, by the last word. */
const HABITS: Readonly<Record<string, readonly string[]>> = {
  'migration:create': ['create', 'generate', 'make', 'new', 'diff'],
  'migrate up': ['up', 'run', 'deploy', 'latest', 'apply', 'migrate'],
  'migrate down': ['down', 'revert', 'rollback', 'undo'],
  'migrate status': ['status', 'show', 'list'],
  'migrate resolve': ['resolve', 'repair'],
  'migrate dev': ['dev', 'push', 'sync'],
  'db:reset': ['reset', 'fresh', 'refresh', 'wipe', 'drop'],
  'db:seed': ['seed'],
  'db:pull': ['pull', 'introspect'],
  'db:baseline': ['baseline'],
  'schema:export': ['export', 'dump'],
};

/** The parser's complaint, in the form of our other errors. */
export function usageErrorOf({ code, message }: CommanderError, args: string[], names: string[]): UsageError {
  if (code === 'commander.help') return new UsageError('name one of the commands above.');
  if (code === 'commander.unknownCommand') return unknownCommand(message, args, names);

  const command = names.find((name) => ` ${args.join(' ')} `.includes(` ${name} `));
  const text = message
    .replace(/^error: /, '')
    .replace(/\n\((.*)\)$/, '. $1')
    // The value of an option that we do not know may be a password, as in -psecret.
    .replace(/^(unknown option '(?:--[^=']*|-\w)).*'/s, "$1'")
    .replace(/^too many arguments.* Expected (\d+).*/, (_, count: string) => tooManyArguments(command, count))
    .replace(/(?<![.?])$/, '.');
  return new UsageError(text, { hint: `See \`orm-cli ${command ? `${command} ` : ''}--help\`.` });
}

function tooManyArguments(command = 'orm-cli', count: string): string {
  return `too many arguments: ${command} takes ${count === '0' ? 'none' : 'one. Put quotes around one with spaces'}`;
}

function unknownCommand(message: string, args: string[], names: string[]): UsageError {
  const [, word = ''] = /'(.*?)'(?:\n|$)/s.exec(message) ?? [];
  const group = args.slice(0, args.indexOf(word)).find((arg) => names.some((name) => name.startsWith(`${arg} `)));
  const typed = group ? `${group} ${word}` : word;
  const verb = word.toLowerCase().split(':').at(-1) ?? '';
  const meant = names.find((name) => HABITS[name]?.includes(verb)) ?? nearestName(typed, names);
  return new UsageError(`unknown command '${typed}'.${meant ? ` Did you mean \`orm-cli ${meant}\`?` : ''}`, {
    hint: 'See `orm-cli --help`.',
  });
}
