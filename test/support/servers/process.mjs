import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:net';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';

export const run = promisify(execFile);

export const isRoot = process.getuid?.() === 0;

/** Every file of that name on the PATH, and then in the other folders. */
export function findBinaries(name, folders = []) {
  return [...process.env.PATH.split(delimiter), ...folders].map((folder) => join(folder, name)).filter(existsSync);
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Starts a server and resolves, once `probe` does, to the function that stops it. */
export async function serve(binary, args, { probe, stopSignal, ...options }) {
  // A process group of its own, so that Ctrl-C reaches it only through `stop`.
  const child = spawn(binary, args, { ...options, detached: true, stdio: ['ignore', 'ignore', 'pipe'] });
  let log = '';
  child.stderr.on('data', (chunk) => (log = (log + chunk).slice(-2000)));
  const exited = once(child, 'exit');
  const kill = () => child.kill(stopSignal);
  process.once('exit', kill);

  for (let attempt = 0; attempt < 1200 && child.exitCode === null; attempt++) {
    try {
      await probe();
      return async () => {
        process.off('exit', kill);
        kill();
        await exited;
      };
    } catch {
      await sleep(100);
    }
  }
  kill();
  throw new Error(`${binary} did not start:\n${log}`);
}
