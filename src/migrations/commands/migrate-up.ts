import { existsSync } from 'node:fs';
import { relative } from 'node:path';
import type { Config } from '../../config/config';
import { compiledTwin } from '../../loader/resolve/compiled-twin';
import { ConfigError, HistoryError, PatchError } from '../../support/errors';
import { findId } from '../files/find-migration';
import { compareIds, listMigrationFiles, type MigrationFile } from '../files/list-files';
import { orphanedPatches } from '../files/list-patches';
import { loadMigrations } from '../files/load-migrations';
import { compare, type Standing } from '../history/compare';
import { suspectingLoss } from '../history/damage';
import type { HistoryState } from '../history/records';
import { reading, writing } from '../running/open-run';
import type { Run, RunOptions } from '../running/run';
import type { MigrateResult } from '../running/tasks/run-tasks';
import { taskOf, type Task } from '../running/tasks/task';
import { reconcile } from '../typeorm/reconcile';
import { assertOneSelection, unfinishedError } from './selection';

export interface MigrateUpOptions extends RunOptions {
  /** Stop after this migration. */
  readonly to?: string;
  /** Apply at most this many. */
  readonly steps?: number;
  /** Apply this migration alone. */
  readonly only?: string;
  /** Give the SQL, and change nothing. */
  readonly dryRun?: boolean;
}

/** Applies what is pending, oldest first, after finishing a migration that an earlier run left half-applied. */
export async function migrateUp(config: Config, options: MigrateUpOptions = {}): Promise<MigrateResult> {
  assertOneSelection(options);
  assertNotOnlyCompiled(config);
  const listed = listMigrationFiles(config.migrations);

  return (options.dryRun ? reading : writing)(config, options, async (run, found) => {
    if (!existsSync(config.migrations)) run.warn({ message: `the folder ${config.migrations} does not exist.` });
    const { files, history, taken } = await reconcile(run, found, { listed, record: !options.dryRun });
    if (taken.length > 0) run.warn({ message: `${subject(taken)} run by TypeORM, and will not run again.` });
    const ids = files.map(({ id }) => id);
    const [to, only] = [options.to, options.only].map((given) => (given === undefined ? given : findId(given, ids)));
    const tasks = await planUp(run, files, history.state, { to, only, steps: options.steps });
    // Most deploys have nothing to apply, and need not load what runs steps.
    if (tasks.length === 0 && !options.dryRun) {
      return { database: run.session.label, direction: 'up', dryRun: false, migrations: [], warnings: run.warnings };
    }
    const { previewTasks, runTasks } = await import('../running/tasks/run-tasks');
    if (options.dryRun) return previewTasks(run, found, 'up', tasks, taken);
    const { reportingLateQueries } = await import('../running/steps/late-query');
    const { applied, unfinished } = history.state;
    return reportingLateQueries(run, tasks, (watched) => runTasks(watched, history, 'up', tasks)).catch(
      (error: unknown) => {
        throw applied.length + unfinished.length === 0 ? suspectingLoss(error, history.tables.applied) : error;
      },
    );
  });
}

/** An image that holds only what the compiler wrote would otherwise be told that there is nothing to apply. */
function assertNotOnlyCompiled({ root, migrations }: Config): void {
  const twin = existsSync(migrations) ? undefined : compiledTwin(root, migrations);
  if (twin === undefined) return;
  const [missing, compiled] = [migrations, twin].map((folder) => relative(root, folder).replaceAll('\\', '/'));
  throw new ConfigError(`the folder ${missing} does not exist, but ${compiled} does.`, {
    hint: `Copy ${missing} into the image, or set "migrations": "${compiled}" in its config and copy the .ingot.json files there.`,
  });
}

async function planUp(
  run: Run,
  files: readonly MigrationFile[],
  state: HistoryState,
  selection: MigrateUpOptions,
): Promise<Task[]> {
  const comparison = await compare(run.config, files, state);
  assertUnedited(state, comparison);
  checkMissing(run, state, comparison);
  const [unfinished] = state.unfinished;
  if (unfinished?.direction === 'down') throw unfinishedError(unfinished);

  const resumed = comparison.pending.filter(({ id }) => id === unfinished?.id);
  const chosen = choose(
    run,
    files,
    [...resumed, ...comparison.pending.filter(({ id }) => id !== unfinished?.id)],
    selection,
  );
  if (unfinished && chosen[0]?.id !== unfinished.id) {
    if (chosen.length > 0) throw unfinishedError(unfinished);
    run.warn({ message: `${unfinished.id} is half-applied${resumed.length > 0 ? '' : ', and has no file here'}.` });
  }
  assertNoneSkipped(
    run,
    files,
    state,
    selection.to ?? selection.only ?? (selection.steps ? chosen[selection.steps - 1]?.id : undefined),
  );
  if (chosen.length === 0) return [];

  (await import('../generation/stored-state')).assertNoConflicts(run.config);
  const migrations = await loadMigrations(run.config, chosen);
  return migrations.map((migration) =>
    taskOf(run, migration, 'up', migration.id === unfinished?.id ? unfinished : undefined),
  );
}

function choose(
  run: Run,
  files: readonly MigrationFile[],
  pending: readonly MigrationFile[],
  { to, only, steps }: MigrateUpOptions,
): readonly MigrationFile[] {
  if (to !== undefined) {
    const wanted = new Set(files.slice(0, files.findIndex(({ id }) => id === to) + 1));
    return pending.filter((file) => wanted.has(file));
  }
  if (only === undefined) return pending.slice(0, steps);
  const index = pending.findIndex(({ id }) => id === only);
  if (index === -1) run.warn({ message: `${only} is already applied.` });
  if (index > 0) run.warn({ message: `${only} runs ahead of ${pending[0]?.id}, which is older and still pending.` });
  return pending.filter(({ id }) => id === only);
}

/** A patch without its migration stands for work that this run would pass over on its way to `last`. */
function assertNoneSkipped(run: Run, files: readonly MigrationFile[], state: HistoryState, last?: string): void {
  const skipped = orphanedPatches(run.config.migrations, [...files, ...state.applied]).filter(
    ({ migration }) => last === undefined || compareIds(migration, last) < 0,
  );
  if (skipped.length > 0) throw new PatchError(skipped, { hint: skipped.map(({ hint }) => hint).join('\n') });
}

function assertUnedited({ applied }: HistoryState, { edited }: Standing): void {
  const [first] = edited;
  if (first === undefined) return;
  if (!/^[\da-f]{64}$/.test(applied.find(({ id }) => id === first.id)?.checksum ?? '')) {
    throw new HistoryError(`the history is damaged: the row of ${first.id} has no valid checksum.`, {
      hint: `If the file is as it was applied, run \`orm-cli migrate resolve ${first.id} --accept-checksum\`. Do not delete the row: the migration would run again.`,
    });
  }
  throw new HistoryError(`${subject(edited)} edited after being applied.`, {
    location: { file: first.file },
    hint: `Restore the steps, and put the change into a new migration. If the database already matches the edit, run \`orm-cli migrate resolve ${first.id} --accept-checksum\`.\nOn a development database, \`orm-cli migrate dev\` applies the new version.`,
  });
}

// In a rolling deploy the older release may start after the newer one has migrated.
function checkMissing(run: Run, { applied }: HistoryState, { missing, pending }: Standing): void {
  const [first] = missing;
  if (first === undefined) return;
  if (pending.length === 0 && applied.at(-missing.length) === first) {
    return run.warn({
      message: `the database is ahead of this release: ${subject(missing)} applied, with no file here. If that was on another branch, \`orm-cli migrate dev\` follows this one on a development database.`,
    });
  }
  throw new HistoryError(
    `${subject(missing)} applied, but ${missing.length === 1 ? 'its file is' : 'their files are'} missing.`,
    {
      hint: `Most likely ${missing.length === 1 ? 'it is' : 'they are'} on another branch. On a development database, \`orm-cli migrate dev\` follows this checkout.\nElsewhere, restore what is missing. If its changes are gone from the database, or are to stay unrecorded, run \`orm-cli migrate resolve ${first.id} --reverted\`.`,
    },
  );
}

function subject(migrations: readonly { readonly id: string }[]): string {
  const named = migrations.slice(0, 5).map(({ id }) => id);
  const more = migrations.length > named.length ? ` and ${migrations.length - named.length} more` : '';
  return `${named.join(', ')}${more} ${migrations.length === 1 ? 'was' : 'were'}`;
}
