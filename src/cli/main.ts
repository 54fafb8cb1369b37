import { CommanderError } from 'commander';
import { COMMANDS } from './commands';
import { EXIT } from './exit-codes';
import { createProgram } from './program';
import { StandardOutput } from './standard-output';

async function main(args: string[]): Promise<void> {
  let help = '';
  try {
    await createProgram(COMMANDS, (text) => (help += text)).parseAsync(args, { from: 'user' });
  } catch (thrown) {
    if (!(thrown instanceof CommanderError)) throw thrown;
    if (thrown.exitCode === EXIT.done) return printHelp(help);
    const [{ execute }, { usageErrorOf }] = await Promise.all([import('./execute'), import('./usage-error')]);
    const names = COMMANDS.map(({ name }) => name);
    await execute({ json: args.includes('--json') }, () => Promise.reject(usageErrorOf(thrown, args, names)));
  }
}

async function printHelp(text: string): Promise<void> {
  const output = new StandardOutput();
  output.write(text);
  const failure = await output.flush();
  if (failure === undefined) return;
  process.stderr.write(`error: ${failure}\n`);
  process.exitCode = EXIT.failed;
}

const [first, ...rest] = process.argv.slice(2);
void main(first === 'help' ? [...rest, '--help'] : process.argv.slice(2));
