import { spawnSync } from 'node:child_process';
import type { TestDatabase } from './database';
import type { Engine } from './engines';

/** The engine's own command-line client, if one is installed. */
export function clientOf(engine: Engine): string | undefined {
  return (engine === 'postgres' ? ['psql'] : ['mysql', 'mariadb']).find(
    (name) => !spawnSync(name, ['--version']).error,
  );
}

/** Feeds a script to that client, in a locale that is no help with UTF-8. */
export function runInClient({ engine, url, name }: TestDatabase, script: string, ...flags: string[]) {
  const { hostname, port, username, password } = new URL(url);
  const args =
    engine === 'postgres'
      ? ['--no-psqlrc', '--quiet', ...flags, url]
      : ['--no-defaults', ...flags, '--protocol=tcp', `-h${hostname}`, `-P${port || 3306}`, `-u${username}`, name];
  const env = { ...process.env, LC_ALL: 'C', PGCLIENTENCODING: 'LATIN1', MYSQL_PWD: decodeURIComponent(password) };
  const { status, stderr } = spawnSync(clientOf(engine), args, { input: script, env, encoding: 'utf8' });
  return { failed: status !== 0, stderr };
}
