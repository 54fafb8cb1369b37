import { mkdirSync, readFileSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import pg from 'pg';

export const PEERS = join(import.meta.dirname, 'peers');

/** A project's folder, with a database of the same name. */
export class Workspace {
  constructor({ folder, server }, name) {
    this.cwd = join(folder, name);
    this.server = server;
    this.database = `orm_bench_${process.pid}_${name.replaceAll('-', '_')}`;
    this.url = Object.assign(new URL(server), { pathname: this.database }).href;
    this.write('package.json', '{ "private": true }');
    this.write('tsconfig.json', '{ "compilerOptions": { "target": "es2022", "experimentalDecorators": true } }');
  }

  write(name, text) {
    mkdirSync(dirname(join(this.cwd, name)), { recursive: true });
    writeFileSync(join(this.cwd, name), text);
  }

  read(name) {
    return readFileSync(join(this.cwd, name), 'utf8');
  }

  list(folder) {
    return readdirSync(join(this.cwd, folder)).sort();
  }

  remove(...names) {
    for (const name of names) rmSync(join(this.cwd, name), { recursive: true, force: true });
  }

  /** Makes the peers resolvable from here, and gives the command that starts one. */
  peer(executable) {
    symlinkSync(join(PEERS, 'node_modules'), join(this.cwd, 'node_modules'));
    return [process.execPath, join(PEERS, 'node_modules/.bin', executable)];
  }

  async emptyDatabase() {
    await this.dropDatabase();
    await query(this.server, `CREATE DATABASE ${this.database}`);
  }

  dropDatabase() {
    return query(this.server, `DROP DATABASE IF EXISTS ${this.database}`);
  }

  async expectTables(count, url = this.url) {
    const [{ found }] = await query(url, `SELECT count(*)::int AS found FROM pg_tables WHERE tablename ~ '^t\\d+$'`);
    if (found !== count) throw new Error(`${this.database} has ${found} tables, not ${count}.`);
  }
}

export async function query(url, sql) {
  const client = new pg.Client(url);
  await client.connect();
  return (await client.query(sql).finally(() => client.end())).rows;
}
