// How long a migration stalls the writers of a large PostgreSQL table, with and without --online.
// After a build: `node bench/online.mjs`. `--help` lists the flags.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { Command } from 'commander';
import pg from 'pg';
import { startServers } from '../test/support/servers/index.mjs';
import { ormCli } from './orm-cli.mjs';
import { Workspace, query } from './workspace.mjs';

const CUSTOMERS = 10_000;
const WRITERS = 4;
const PAUSE_MS = 2;
const TARGET = 10;

const { rows, repeats } = new Command('node bench/online.mjs')
  .option('--rows <n>', 'rows of the table', Number, 1_000_000)
  .option('--repeats <n>', 'runs of each way', Number, 3)
  .parse()
  .opts();

/** The change is an index, a foreign key and a NOT NULL. */
const entities = (changed) => `import { Column, ForeignKey, Index, PrimaryGeneratedColumn, Table } from 'orm-cli';

@Table({ name: 'customers' })
export class Customer {
  @PrimaryGeneratedColumn({ type: 'INTEGER' }) id!: number;
}

${changed ? `@Index({ columns: ['reference'] })` : ''}
@Table({ name: 'orders' })
export class Order {
  @PrimaryGeneratedColumn({ type: 'INTEGER' }) id!: number;
  ${changed ? `@ForeignKey({ table: 'customers', key: 'id' })` : ''}
  @Column({ options: { dataType: 'INTEGER' } }) customer_id!: number;
  @Column({ options: { dataType: 'TEXT' } }) reference!: string;
  @Column({ options: { dataType: 'INTEGER', nullable: ${!changed} } }) total!: number;
}
`;

const insertOrders = (count) => `INSERT INTO orders (customer_id, reference, total)
  SELECT 1 + n % ${CUSTOMERS}, md5(random()::text), n FROM generate_series(1, ${count}) AS n`;

// Not the harness's `run`, which would block this process, and the writers with it.
function cli(space, ...args) {
  const { cwd, command, env } = ormCli(space, ...args);
  return promisify(execFile)(command[0], command.slice(1), { cwd, env: { ...process.env, ...env } });
}

/** Leaves a full table, and a pending migration. */
async function prepare(space, flags) {
  await space.emptyDatabase();
  space.remove('migrations');
  space.write('orm.config.json', JSON.stringify({ dialect: 'postgres', url: '${DATABASE_URL}' }));
  space.write('entities/shop.ts', entities(false));
  await cli(space, 'migration:create', 'initial');
  await cli(space, 'migrate', 'up');
  const fill = [`INSERT INTO customers SELECT generate_series(1, ${CUSTOMERS})`, insertOrders(rows)];
  for (const sql of [...fill, 'VACUUM ANALYZE', 'CHECKPOINT']) await query(space.url, sql);
  space.write('entities/shop.ts', entities(true));
  await cli(space, 'migration:create', 'change', ...flags);
}

/** Inserts and updates on several connections while the work runs. Times are in milliseconds. */
async function underWrites(url, work) {
  const clients = Array.from({ length: WRITERS }, () => new pg.Client(url));
  await Promise.all(clients.map((client) => client.connect()));
  const result = { stall: 0, writes: 0 };
  const started = performance.now();
  const working = work().finally(() => (result.took = performance.now() - started));
  const write = async (client) => {
    while (result.took === undefined) {
      const update = `UPDATE orders SET total = total + 1 WHERE id = ${Math.ceil(Math.random() * rows)}`;
      const sent = performance.now();
      await client.query(result.writes++ % 2 === 0 ? insertOrders(1) : update);
      result.stall = Math.max(result.stall, performance.now() - sent);
      await sleep(PAUSE_MS);
    }
    await client.end();
  };
  await Promise.all([working, ...clients.map(write)]);
  return result;
}

async function assertChanged(url) {
  const [found] = await query(
    url,
    `SELECT (SELECT count(*)::int FROM pg_index WHERE indrelid = 'orders'::regclass AND indisvalid AND NOT indisprimary) AS indexes,
       (SELECT count(*)::int FROM pg_constraint WHERE conrelid = 'orders'::regclass AND contype = 'f' AND convalidated) AS keys,
       (SELECT attnotnull FROM pg_attribute WHERE attrelid = 'orders'::regclass AND attname = 'total') AS required`,
  );
  assert.deepEqual(found, { indexes: 1, keys: 1, required: true });
}

async function measureOnce(space, flags) {
  await prepare(space, flags);
  const calm = await underWrites(space.url, () => sleep(2000));
  const migrating = await underWrites(space.url, () => cli(space, 'migrate', 'up'));
  await assertChanged(space.url);
  return { ...migrating, calm: calm.stall };
}

function median(runs, figure) {
  return runs.map((run) => run[figure]).sort((a, b) => a - b)[runs.length >> 1];
}

const folder = mkdtempSync(join(tmpdir(), 'orm-bench-'));
process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
const { urls, stop } = await startServers(['postgres'], { durable: true });
if (!urls.postgres) process.exit(1);
const space = new Workspace({ folder, server: urls.postgres }, 'online');

try {
  const [{ server_version }] = await query(urls.postgres, 'SHOW server_version');
  const machine = `${cpus().length} cores (${cpus()[0].model}), load ${loadavg()[0].toFixed(1)} at the start`;
  console.log(`PostgreSQL ${server_version.split(' ')[0]}, ${machine}`);
  console.log(`${rows} rows, ${WRITERS} writers, medians of ${repeats}\n`);

  const [plain, online] = [[], []];
  for (let round = 0; round < repeats; round++) {
    plain.push(await measureOnce(space, []));
    online.push(await measureOnce(space, ['--online']));
  }
  console.log('| Generated | Longest stall | Each run | The same, before migrating | `migrate up` took |');
  console.log('| --- | --- | --- | --- | --- |');
  for (const [title, runs] of Object.entries({ plainly: plain, 'with `--online`': online })) {
    const ms = (figure) => `${Math.round(median(runs, figure))} ms`;
    const each = runs.map(({ stall }) => Math.round(stall)).join(', ');
    console.log(`| ${title} | ${ms('stall')} | ${each} | ${ms('calm')} | ${ms('took')} |`);
  }
  const ratio = median(plain, 'stall') / median(online, 'stall');
  console.log(
    `\nOnline is ${ratio.toFixed(1)} times shorter. The target of ${TARGET} is ${ratio >= TARGET ? 'met' : 'missed'}.`,
  );
} finally {
  await space.dropDatabase();
  await stop();
}
