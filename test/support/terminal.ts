import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { stripVTControlCharacters } from 'node:util';
import { onCleanup } from './cleanup';
import { EXECUTABLE, type Project } from './project';

export const KEYS = { enter: '\r', down: '\u001b[B', ctrlC: '\u0003', ctrlD: '\u0004' };

// Node has no pseudo-terminals of its own, and Python's need no compiler. A signal gives the code that a shell would.
const BRIDGE = `
import os, pty, sys
code = os.waitstatus_to_exitcode(pty.spawn(['sh', '-c', 'stty cols 120 rows 40; exec "$@"', 'sh', *sys.argv[1:]]))
sys.exit(code if code >= 0 else 128 - code)`;

/** Starts the built CLI in a real pseudo-terminal. */
export function inTerminal(project: Project, ...args: string[]) {
  const env = { ...process.env, TERM: 'xterm-256color', CI: undefined, NO_COLOR: undefined, ...project.env };
  const child = spawn('python3', ['-c', BRIDGE, process.execPath, EXECUTABLE, ...args], { cwd: project.dir, env });
  onCleanup(() => child.kill('SIGKILL'));
  const closed = once(child, 'close');
  let raw = '';
  let seen = 0;
  child.stdout.setEncoding('utf8').on('data', (chunk) => (raw += chunk));
  const screen = () => stripVTControlCharacters(raw).replaceAll('\r', '');

  return {
    /** Waits until the text appears after the last answer, then types. */
    async answer(prompt: RegExp, ...keys: string[]) {
      while (!prompt.test(screen().slice(seen))) {
        const ended = await Promise.race([once(child.stdout, 'data').then(() => false), closed]);
        if (ended) throw new Error(`The command ended without showing ${prompt}:\n${screen()}`);
      }
      seen = screen().length;
      child.stdin.write(keys.join(''));
    },
    done: closed.then(([code]) => ({ code, raw, screen: screen() })),
  };
}
