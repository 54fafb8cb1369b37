import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';

// A contender that is slow stops repeating, so that the whole run stays short.
const BUDGET_SECONDS = 20;

// Each would add its own cost to every Node process: reading extra certificates takes longer than `--help` does.
const { NODE_EXTRA_CA_CERTS: _certificates, NODE_OPTIONS: _options, ...ENVIRONMENT } = process.env;

/**
 * Times whole processes in alternation. A contender is `{name, cwd, command, env?, before?, verify?}`: `before` resets
 * the state, untimed, and `verify` throws unless the work was done. The first run of each warms the file cache and
 * gives the peak memory; it is not timed, unless it alone uses up the budget.
 */
export async function measure(contenders, repeats) {
  const results = [];
  for (const contender of contenders) {
    const { seconds, mebibytes } = await runWithMemory(contender);
    results.push({ contender, mebibytes, times: seconds > BUDGET_SECONDS ? [seconds] : [] });
  }
  for (let round = 0; round < repeats; round++) {
    for (const { contender, times } of results) {
      if (times.reduce((sum, time) => sum + time, 0) < BUDGET_SECONDS) times.push(await run(contender));
    }
  }
  return results.map(({ contender, mebibytes, times }) => ({
    name: contender.name,
    seconds: median(times),
    runs: times.length,
    mebibytes,
  }));
}

/** Runs a contender once, and returns the seconds that it took. */
export async function run({ name, cwd, command: [program, ...args], env, before, verify }) {
  await before?.();
  const options = { cwd, env: { ...ENVIRONMENT, ...env }, stdio: ['ignore', 'pipe', 'pipe'], maxBuffer: 1 << 28 };
  const started = performance.now();
  const { status, stdout, stderr, error } = spawnSync(program, args, options);
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0) throw new Error(`${name} failed: ${error ?? `${stdout}${stderr}`.slice(-2000)}`);
  await verify?.(String(stdout));
  return seconds;
}

async function runWithMemory(contender) {
  const file = join(contender.cwd, 'peak-memory');
  const NODE_OPTIONS = `--require ${JSON.stringify(join(import.meta.dirname, 'peak-memory.cjs'))}`;
  rmSync(file, { force: true });
  const seconds = await run({ ...contender, env: { ...contender.env, NODE_OPTIONS, PEAK_MEMORY_FILE: file } });
  const peaks = existsSync(file) ? readFileSync(file, 'utf8').split('\n').map(Number) : undefined;
  return { seconds, mebibytes: peaks && Math.max(...peaks) / 1024 };
}

/** The runs that a large row gets. */
export function half(repeats) {
  return Math.max(1, Math.floor(repeats / 2));
}

function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
