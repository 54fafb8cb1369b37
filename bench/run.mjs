// Measures orm-cli beside its peers. `npm run bench -- --help` lists the flags.
import { execSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command, Option } from 'commander';
import { startServers } from '../test/support/servers/index.mjs';
import { COMPARISONS } from './comparisons.mjs';
import { measureGrowth } from './growth.mjs';
import { measure } from './measure.mjs';
import { printComparisons, printGrowth } from './report.mjs';
import { PEERS, Workspace, query } from './workspace.mjs';

const ROWS = [...Object.keys(COMPARISONS), 'growth'];

const { only, repeats, size } = new Command('npm run bench --')
  .addOption(new Option('--only <rows...>', 'the rows to run').choices(ROWS).default(ROWS, 'all'))
  .option('--repeats <n>', 'timed runs of each contender; the large rows take half', Number, 7)
  .option('--size <n>', 'tables or migrations of the small rows; the large ones have ten times as many', Number, 200)
  .parse()
  .opts();

execSync('npm install --no-audit --no-fund --no-package-lock --ignore-scripts --prefer-offline --loglevel error', {
  cwd: PEERS,
  stdio: ['ignore', 'ignore', 'inherit'],
});

const folder = mkdtempSync(join(tmpdir(), 'orm-bench-'));
process.once('exit', () => rmSync(folder, { recursive: true, force: true }));

// With its default settings: commits wait for the disk, as they do in production.
const { urls, stop } = await startServers(['postgres'], { durable: true });
if (!urls.postgres) process.exit(1);

const spaces = [];
const bench = {
  size,
  repeats,
  workspace(name) {
    spaces.push(new Workspace({ folder, server: urls.postgres }, `${spaces.length}-${name}`));
    return spaces.at(-1);
  },
};

try {
  const [{ version, fsync }] = await query(
    urls.postgres,
    `SELECT split_part(current_setting('server_version'), ' ', 1) AS version, current_setting('fsync') AS fsync`,
  );
  const machine = `${cpus().length} cores (${cpus()[0].model}), load ${loadavg()[0].toFixed(1)} at the start`;
  console.log(`Node ${process.versions.node}, PostgreSQL ${version} (fsync ${fsync}), ${machine}.`);

  const rows = [];
  for (const name of only.filter((row) => row in COMPARISONS)) {
    console.error(`Measuring ${name}...`);
    const { contenders, repeats: rounds = repeats, ...row } = await COMPARISONS[name](bench);
    rows.push({ ...row, results: await measure(contenders, rounds) });
    // Or autovacuum would work on them while the next row is timed.
    for (const space of spaces) await space.dropDatabase();
  }
  if (rows.length > 0) printComparisons(rows);
  if (only.includes('growth')) printGrowth(size, await measureGrowth(bench));
} finally {
  for (const space of spaces) await space.dropDatabase();
  await stop();
}
