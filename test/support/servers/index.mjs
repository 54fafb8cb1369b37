import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import { mariadb, mysql } from './mysql.mjs';
import { postgres } from './postgres.mjs';

const SERVERS = { postgres, mariadb, mysql };

export const ENGINE_NAMES = Object.keys(SERVERS);

/**
 * Gives a server for each engine: the one at ORM_TEST_<ENGINE>_URL, or else a throwaway one on a free loopback port,
 * from ORM_TEST_<ENGINE>_BIN or from the machine's binaries. An engine that is missing is absent from `urls`.
 */
export async function startServers(engines, options = {}) {
  const unknown = engines.find((engine) => !ENGINE_NAMES.includes(engine));
  if (unknown) throw new Error(`"${unknown}" is no engine: choose from ${ENGINE_NAMES.join(', ')}.`);

  const folder = mkdtempSync(join(tmpdir(), 'orm-servers-'));
  chmodSync(folder, 0o755);
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(128 + constants.signals[signal]));

  try {
    const outcomes = await Promise.allSettled(engines.map((engine) => provide(engine, folder, options)));
    const servers = outcomes.flatMap(({ value }) => value ?? []);
    const stop = () => Promise.all(servers.map((server) => server.stop?.()));
    const failure = outcomes.find(({ status }) => status === 'rejected');
    if (failure) await stop().then(() => Promise.reject(failure.reason));
    return { urls: Object.fromEntries(servers.map(({ engine, url }) => [engine, url])), stop };
  } finally {
    // Added last, so that it runs after the listeners that kill the servers.
    process.once('exit', () => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  }
}

async function provide(engine, folder, options) {
  const { label, remedy, find, start } = SERVERS[engine];
  const variable = `ORM_TEST_${engine.toUpperCase()}`;
  if (process.env[`${variable}_URL`]) return { engine, url: process.env[`${variable}_URL`] };

  const binary = process.env[`${variable}_BIN`] || (await find(folder));
  if (binary) return { engine, ...(await start(binary, folder, options)) };
  console.error(`Skipping ${label}: ${remedy}, or set ${variable}_BIN or ${variable}_URL.`);
  return undefined;
}
