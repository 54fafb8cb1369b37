import { chownSync, existsSync, mkdirSync, readdirSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import pg from 'pg';
import { HOSTILE_POSTGRES } from './hostile.mjs';
import { findBinaries, freePort, isRoot, run, serve } from './process.mjs';

const QUICK = { fsync: 'off', synchronous_commit: 'off', full_page_writes: 'off', max_wal_size: '256MB' };

// PostgreSQL refuses to run as root.
const NOBODY = { uid: 65534, gid: 65534 };

export const postgres = {
  label: 'PostgreSQL',
  remedy: 'install it (`apt install postgresql`, `brew install postgresql`)',
  find: async (folder) => installedBinary() ?? (await condaBinary(folder)),
  start,
};

function installedBinary() {
  const debian = '/usr/lib/postgresql';
  const versions = existsSync(debian) ? readdirSync(debian).sort((a, b) => b - a) : [];
  const folders = versions.map((version) => join(debian, version, 'bin'));
  return findBinaries('postgres', folders)[0];
}

// Into the throwaway folder, where `nobody` can read it. Micromamba keeps the download for the next run.
async function condaBinary(folder) {
  const prefix = join(folder, 'postgresql');
  const channel = ['--override-channels', '--channel', 'conda-forge'];
  try {
    await run('micromamba', ['create', '--yes', '--quiet', '--prefix', prefix, ...channel, 'postgresql']);
    return join(prefix, 'bin/postgres');
  } catch {
    return undefined;
  }
}

// An older server would not start with a setting of a newer one.
async function known(binary, settings) {
  const { stdout } = await run(binary, ['--describe-config']);
  const names = stdout.match(/^\w+/gm);
  return Object.fromEntries(Object.entries(settings).filter(([name]) => names.includes(name)));
}

async function start(binary, folder, { durable, hostile }) {
  const data = join(folder, 'postgres');
  const options = { cwd: folder, ...(isRoot && NOBODY) };
  mkdirSync(data, { mode: 0o700 });
  if (isRoot) chownSync(data, NOBODY.uid, NOBODY.gid);

  const initdb = join(dirname(realpathSync(binary)), 'initdb');
  const locale = process.platform === 'linux' ? 'C.UTF-8' : 'en_US.UTF-8';
  await run(initdb, ['-D', data, '-U', 'postgres', '-A', 'trust', '-E', 'UTF8', '--locale', locale, '-N'], options);

  const port = await freePort();
  const url = `postgres://postgres@127.0.0.1:${port}`;
  const probe = async () => {
    const client = new pg.Client(url);
    await client.connect();
    await client.end();
  };
  const settings = Object.entries({ ...(!durable && QUICK), ...(hostile && (await known(binary, HOSTILE_POSTGRES))) });
  const flags = settings.map(([name, value]) => `--${name}=${value}`);
  const args = ['-D', data, '-h', '127.0.0.1', '-p', String(port), '-k', data, ...flags];
  return { url, stop: await serve(binary, args, { ...options, probe, stopSignal: 'SIGQUIT' }) };
}
