import { CommanderError } from 'commander';
import { COMMANDS } from './commands';
import { EXIT } from './exit-codes';
import { createProgram } from './program';

async function main(args: string[]): Promise<void> {
  try {
    await createProgram(COMMANDS).parseAsync(args, { from: 'user' });
  } catch (thrown) {
    if (!(thrown instanceof CommanderError)) throw thrown;
    if (thrown.exitCode !== EXIT.done) await refuse(args, thrown);
  }
}

async function refuse(args: string[], { code, message }: CommanderError): Promise<void> {
  const [{ execute }, { UsageError }] = await Promise.all([import('./execute'), import('../support/errors')]);
  const command = COMMANDS.find(({ name }) => `${args.join(' ')} `.startsWith(`${name} `));
  const error =
    code === 'commander.help'
      ? new UsageError('name one of the commands above.')
      : new UsageError(message.replace(/^error: /, '').replace(/\n\((.*)\)$/, '. $1'), {
          hint: `See \`orm-cli ${command ? `${command.name} ` : ''}--help\`.`,
        });
  await execute({ json: args.includes('--json') }, () => Promise.reject(error));
}

void main(process.argv.slice(2));
