import type { Config } from '../config/config';
import { listMigrationFiles } from '../migrations/files/list-files';
import { loadMigrations } from '../migrations/files/load-migrations';
import type { CreateOptions, CreateResult } from '../migrations/generation/create-migration';
import { pairHashOf } from '../migrations/history/development-mark';
import { reconcile } from '../migrations/typeorm/reconcile';
import { keyBy } from '../support/collections';
import type { Problem } from '../support/errors';
import { carryOut } from './carry-out';
import { generate } from './generate';
import { developing, obtainConsent, type Development, type DevelopmentOptions } from './open-development';
import { lossesOf } from './plan/losses';
import { makePlan, type Plan, type Revert, type RevertReason } from './plan/make-plan';
import { loadSeed, runSeed, type Seed } from './seed';

export interface DevOptions extends DevelopmentOptions, CreateOptions {
  /** Is shown the plan before any of it is done, and before `confirm` is asked. */
  readonly onPlan?: (plan: DevResult) => void;
  /** The plan goes ahead, so a generated migration is there to stay. */
  readonly onAgreed?: (plan: DevResult) => void;
}

/** What `migrate dev` did, or in a dry run would do. */
export interface DevResult {
  /** Names the database, without its password. */
  readonly database: string;
  readonly dryRun: boolean;
  /** Whether the database was absent. */
  readonly created: boolean;
  readonly generated: CreateResult;
  /** Applied migrations that the checkout has under another id. Only the history changes. */
  readonly renamed: readonly { readonly from: string; readonly to: string }[];
  /** In the order of reverting. */
  readonly reverted: readonly { readonly id: string; readonly reason: RevertReason }[];
  readonly applied: readonly { readonly id: string }[];
  /** One line for each table or column whose values the reverts destroy. */
  readonly losses: readonly string[];
  readonly seeded: boolean;
  readonly warnings: readonly Problem[];
}

/** Brings a development database to the checkout. All that can be asked or found wanting comes before the first revert. */
export function migrateDev(config: Config, options: DevOptions = {}): Promise<DevResult> {
  return developing(config, options, async (found) => {
    const { run, mark } = found;
    const { history } = await reconcile(run, found.history, { record: !options.dryRun });
    const development = { ...found, history };
    if (!options.dryRun) await keepAppliedVersions(development);
    const generated = await generate(config, options);
    const { plan, seed, isFresh, result } = await agree(development, generated.result, options).catch(
      (error: unknown) => {
        generated.takeBack();
        throw error;
      },
    );
    if (options.dryRun) return result;

    options.onAgreed?.(result);
    await carryOut(development, plan, result.losses.length > 0);
    if (isFresh && !mark.owesSeed) await mark.set({ owesSeed: true });
    if (seed) await runSeed(run, seed, mark.setting({ owesSeed: false }));
    else if (isFresh) await mark.set({ owesSeed: false });
    return result;
  });
}

interface Agreement {
  readonly plan: Plan;
  /** Whether the plan fills a database that is, or becomes, empty. */
  readonly isFresh: boolean;
  readonly seed?: Seed;
  readonly result: DevResult;
}

async function agree(development: Development, generated: CreateResult, options: DevOptions): Promise<Agreement> {
  const { run, history, mark, created } = development;
  const { dryRun = false, amend } = options;
  const unwritten = dryRun && generated.status !== 'no-change' ? generated.id : undefined;
  const amended = amend && generated.status === 'dry-run' ? (generated.formerId ?? generated.id) : undefined;
  const plan = await makePlan(development, amended);
  const planned = plan.applies.map(({ migration }) => migration.id).filter((id) => id !== amended);
  const isUndone = amend && generated.status === 'dry-run' && generated.changes.length === 0;
  const applied = unwritten === undefined || isUndone ? planned : [...planned, unwritten];
  const reverted = plan.reverts.map(({ migration, reason }) => ({ id: migration.id, reason }));
  const staying = history.state.applied.filter(({ id }) => !reverted.some((each) => each.id === id));
  const isEmptied = staying.length === 0 && plan.reverts.length > 0 && plan.reverts.every(dropsWhatItMade);
  const isFresh = (development.isEmpty || mark.owesSeed || isEmptied) && staying.length + applied.length > 0;
  const seed = isFresh ? await loadSeed(run.config) : undefined;
  const result: DevResult = {
    database: run.session.label,
    dryRun,
    created,
    generated,
    renamed: (plan.renames ?? []).map(({ from, to }) => ({ from, to: to.id })),
    reverted,
    applied: applied.map((id) => ({ id })),
    losses: await lossesOf(run, plan),
    seeded: seed !== undefined,
    warnings: run.warnings,
  };
  options.onPlan?.(result);
  if (!dryRun) await obtainConsent(result.losses, options);
  return { plan, isFresh, seed, result };
}

function dropsWhatItMade({ migration }: Revert): boolean {
  return migration.down.length > 0 || migration.up.length === 0;
}

/** Catches up on what a script, a baseline or an earlier release recorded, and on edits to a `down`. */
async function keepAppliedVersions({ run: { config }, history: { state }, mark }: Development): Promise<void> {
  const records = keyBy(state.applied, ({ id }) => id);
  const isApplied = ({ id, checksum }: { id: string; checksum: string }): boolean =>
    records.get(id)?.checksum === checksum;
  const kept = await mark.list();
  const hashes = keyBy(kept.filter(isApplied), ({ id }) => id);
  const outdated = listMigrationFiles(config.migrations).filter(
    (file) => records.has(file.id) && hashes.get(file.id)?.pairHash !== pairHashOf(file),
  );
  await mark.keep((await loadMigrations(config, outdated)).filter(isApplied));
  await mark.forget(kept.filter((each) => !isApplied(each) && !state.unfinished.some(({ id }) => id === each.id)));
}
