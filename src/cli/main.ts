import { CommanderError } from 'commander';
import { COMMANDS } from './commands';
import { EXIT } from './exit-codes';
import { createProgram } from './program';

async function main(args: string[]): Promise<void> {
  try {
    await createProgram(COMMANDS).parseAsync(args, { from: 'user' });
  } catch (thrown) {
    if (!(thrown instanceof CommanderError)) throw thrown;
    if (thrown.exitCode === EXIT.done) return;
    const [{ execute }, { usageErrorOf }] = await Promise.all([import('./execute'), import('./usage-error')]);
    const names = COMMANDS.map(({ name }) => name);
    await execute({ json: args.includes('--json') }, () => Promise.reject(usageErrorOf(thrown, args, names)));
  }
}

const [first, ...rest] = process.argv.slice(2);
void main(first === 'help' ? [...rest, '--help'] : process.argv.slice(2));
