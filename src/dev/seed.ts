import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Config } from '../config/config';
import type { CodeStep } from '../migrations/files/step';
import { writing } from '../migrations/running/open-run';
import type { Run, RunOptions } from '../migrations/running/run';
import { executeStep, type Trace } from '../migrations/running/steps/execute-step';
import { inTransaction } from '../migrations/running/transaction';
import { withDotEnv } from '../support/environment';
import { ConfigError, messageOf, MigrationError, type Problem } from '../support/errors';

export interface SeedResult {
  /** Names the database, without its password. */
  readonly database: string;
  readonly seeded: boolean;
  readonly warnings: readonly Problem[];
}

export interface Seed extends CodeStep {
  readonly file: string;
}

/** Runs the config's `seed` alone. */
export async function seedDatabase(config: Config, options: RunOptions = {}): Promise<SeedResult> {
  const seed = await loadSeed(config);
  if (!seed) {
    throw new ConfigError('the config names no seed.', {
      hint: 'Set "seed" to a module such as seed.ts, with `export default async (db) => { await db.query(...); }`.',
    });
  }
  return writing(config, options, async (run, { tables }) => {
    const { DevelopmentMark } = await import('../migrations/history/development-mark');
    const mark = await DevelopmentMark.find(run, tables);
    await runSeed(run, seed, mark.owesSeed ? mark.setting({ owesSeed: false }) : []);
    return { database: run.session.label, seeded: true, warnings: run.warnings };
  });
}

export async function loadSeed(config: Config): Promise<Seed | undefined> {
  const { seed, root } = config;
  if (seed === undefined) return undefined;
  const file = resolve(root, seed);
  if (!existsSync(file)) {
    throw new ConfigError(`"seed" names ${seed}, which does not exist.`, { hint: 'The path starts at the config.' });
  }
  const { loadModules } = await import('../loader/load-modules');
  const [exports] = await withDotEnv(config, () => loadModules([file], { root }));
  // Compiled to CommonJS, a default export is one level down.
  const run = [exports?.default, Object(exports?.default).default].find((each) => typeof each === 'function');
  if (run) return { kind: 'run', label: 'seed', run: (db) => withDotEnv(config, async () => run(db)), file };
  throw new ConfigError('the seed has no function as its default export.', {
    location: { file },
    hint: 'Write `export default async (db) => { await db.query(...); }`.',
  });
}

/** `record` commits together with the rows. */
export async function runSeed(run: Run, seed: Seed, record: readonly string[]): Promise<void> {
  const trace: Trace = {};
  await run.runtime.prepare();
  try {
    await inTransaction(run, () => executeStep(run, seed, trace), record);
  } catch (cause) {
    const lines = [trace.refused?.trim(), messageOf(cause)].flatMap((text) => text?.replace(/^/gm, '  ') ?? []);
    throw new MigrationError(['the seed failed', ...lines].join('\n'), {
      location: { file: seed.file },
      hint: 'Its transaction was rolled back. Fix it, then run `orm-cli db:seed`.',
      cause,
    });
  }
}
