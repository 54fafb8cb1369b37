import { chmodSync, existsSync, mkdtempSync, rmSync, statfsSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import { mariadb, mysql } from './mysql.mjs';
import { postgres } from './postgres.mjs';

const SERVERS = { postgres, mariadb, mysql };

export const ENGINE_NAMES = Object.keys(SERVERS);

const MEMORY = '/dev/shm';
const ROOM_NEEDED = 2 * 1024 ** 3;

/**
 * Gives a server for each engine: the one at ORM_TEST_<ENGINE>_URL, or else a throwaway one on a free loopback port,
 * from ORM_TEST_<ENGINE>_BIN or from the machine's binaries. An engine that is missing is absent from `urls`.
 * A `hostile` server is always a throwaway one. A `durable` one writes to disk as in production.
 */
export async function startServers(engines, options = {}) {
  const unknown = engines.find((engine) => !ENGINE_NAMES.includes(engine));
  if (unknown) throw new Error(`"${unknown}" is no engine: choose from ${ENGINE_NAMES.join(', ')}.`);

  // Programs are kept apart, since a machine may forbid running them from memory.
  const folders = {
    data: createFolder(!options.durable && hasRoom() ? MEMORY : tmpdir()),
    programs: createFolder(tmpdir()),
  };
  const remove = () => {
    for (const folder of Object.values(folders)) rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  };
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(128 + constants.signals[signal]));

  try {
    const outcomes = await Promise.allSettled(engines.map((engine) => provide(engine, folders, options)));
    const servers = outcomes.flatMap(({ value }) => value ?? []);
    const stop = () => Promise.all(servers.map((server) => server.stop?.())).then(remove);
    const failure = outcomes.find(({ status }) => status === 'rejected');
    if (failure) await stop().then(() => Promise.reject(failure.reason));
    return { urls: Object.fromEntries(servers.map(({ engine, url }) => [engine, url])), stop };
  } finally {
    // Added last, so that it runs after the listeners that kill the servers.
    process.once('exit', remove);
  }
}

/** The running server that the environment names for an engine, if any. */
export const givenUrl = (engine) => process.env[`${variableOf(engine)}_URL`];

const variableOf = (engine) => `ORM_TEST_${engine.toUpperCase()}`;

function hasRoom() {
  if (!existsSync(MEMORY)) return false;
  const { bavail, bsize } = statfsSync(MEMORY);
  return bavail * bsize >= ROOM_NEEDED;
}

function createFolder(parent) {
  const folder = mkdtempSync(join(parent, 'orm-servers-'));
  chmodSync(folder, 0o755);
  return folder;
}

async function provide(engine, folders, options) {
  const { label, remedy, find, start } = SERVERS[engine];
  const variable = variableOf(engine);
  if (givenUrl(engine) && !options.hostile) return { engine, url: givenUrl(engine) };

  const binary = process.env[`${variable}_BIN`] || (await find(folders.programs));
  if (binary) return { engine, ...(await start(binary, folders.data, options)) };
  console.error(`Skipping ${label}: ${remedy}, or set ${variable}_BIN${options.hostile ? '' : ` or ${variable}_URL`}.`);
  return undefined;
}
