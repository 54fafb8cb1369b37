import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Config } from '../../config/config';
import { keyBy } from '../../support/collections';
import { HistoryError, QuestionError } from '../../support/errors';
import { findId } from '../files/find-migration';
import { listMigrationFiles, type MigrationFile } from '../files/list-files';
import { loadMigrations } from '../files/load-migrations';
import { finishedSteps, type HistoryState } from '../history/records';
import { reading, writing } from '../running/open-run';
import type { Run, RunOptions } from '../running/run';
import { reportingLateQueries } from '../running/steps/late-query';
import { previewTasks, runTasks, type MigrateResult } from '../running/tasks/run-tasks';
import { taskOf, type Task } from '../running/tasks/task';
import { reconcile } from '../typeorm/reconcile';
import { assertOneSelection, unfinishedError } from './selection';

export interface MigrateDownOptions extends RunOptions {
  /** Revert all that were applied after this migration, which stays. */
  readonly to?: string;
  /** Revert this many. Default: 1. */
  readonly steps?: number;
  readonly all?: boolean;
  /** Revert this migration alone. */
  readonly only?: string;
  /** Give the SQL, and change nothing. */
  readonly dryRun?: boolean;
  /** Go ahead even where data is lost. */
  readonly yes?: boolean;
  /** Asked, without `yes`, where data is lost or a `down` was written by hand. Gets one line for each risk. */
  readonly confirm?: (risks: readonly string[]) => Promise<boolean>;
}

/** Reverts migrations in the reverse of the order in which they were applied. */
export async function migrateDown(config: Config, options: MigrateDownOptions = {}): Promise<MigrateResult> {
  assertOneSelection(options);
  const listed = listMigrationFiles(config.migrations);
  return (options.dryRun ? reading : writing)(config, options, async (run, found) => {
    const { files, history, taken } = await reconcile(run, found, { listed, record: !options.dryRun });
    const tasks = await planDown(run, files, history.state, options);
    if (options.dryRun) return previewTasks(run, found, 'down', tasks, taken);
    if (!options.yes) await obtainConsent(config, tasks, options.confirm);
    return reportingLateQueries(run, tasks, (watched) => runTasks(watched, history, 'down', tasks));
  });
}

async function planDown(
  run: Run,
  files: readonly MigrationFile[],
  state: HistoryState,
  options: MigrateDownOptions,
): Promise<Task[]> {
  const [unfinished] = state.unfinished;
  if (unfinished?.direction === 'up') throw unfinishedError(unfinished);
  const latestFirst = state.applied.map(({ id }) => id).reverse();
  const queue = [...new Set([...(unfinished ? [unfinished.id] : []), ...latestFirst])];
  const chosen = choose(run, queue, [...new Set([...queue, ...files.map(({ id }) => id)])], options);
  if (unfinished && chosen[0] !== unfinished.id) throw unfinishedError(unfinished);

  const filesById = keyBy(files, ({ id }) => id);
  const records = keyBy(state.applied, ({ id }) => id);
  const migrations = await loadMigrations(
    run.config,
    chosen.map((id) => filesById.get(id) ?? missingFile(id)),
  );
  return migrations.map((migration) => {
    const { id, file, checksum } = migration;
    if (records.get(id)?.checksum !== checksum) {
      run.warn({ message: `${id} was edited after being applied, so its \`down\` may not fit.`, location: { file } });
    }
    return taskOf(run, migration, 'down', id === unfinished?.id ? unfinished : undefined);
  });
}

function choose(
  run: Run,
  queue: readonly string[],
  known: readonly string[],
  options: MigrateDownOptions,
): readonly string[] {
  const given = options.to ?? options.only;
  if (given === undefined) return options.all ? queue : queue.slice(0, options.steps ?? 1);
  const id = findId(given, known);
  const index = queue.indexOf(id);
  if (options.to !== undefined) {
    if (index === -1) throw new HistoryError(`${id} is not applied, so there is no going back to it.`);
    return queue.slice(0, index);
  }
  if (index === -1) run.warn({ message: `${id} is not applied.` });
  if (index > 0) run.warn({ message: `${queue[0]} was applied after ${id}, and may rely on it.` });
  return index === -1 ? [] : [id];
}

function missingFile(id: string): never {
  throw new HistoryError(`${id} cannot be reverted: its file is missing.`, {
    hint: `Most likely it is on another branch. On a development database, \`orm-cli migrate dev\` reverts it without the file.\nElsewhere, restore the file, or undo the migration by hand and run \`orm-cli migrate resolve ${id} --reverted\`.`,
  });
}

async function obtainConsent(
  config: Config,
  tasks: readonly Task[],
  confirm: MigrateDownOptions['confirm'],
): Promise<void> {
  const losses = tasks.flatMap(({ migration, steps, unfinished }) =>
    steps
      .slice(finishedSteps(unfinished))
      .flatMap((step) => (step.kind === 'sql' ? step.hazards : []))
      .filter(({ kind }) => kind === 'data-loss')
      .map(({ message }) => `${migration.id}: ${message}`),
  );
  if (confirm === undefined) {
    if (losses.length === 0) return;
    throw new QuestionError(`reverting loses data:\n${losses.map((loss) => `  ${loss}`).join('\n')}`, {
      hint: 'Nothing was reverted. Pass --yes (in code, `yes: true`) to go ahead, or --dry-run to see the SQL.',
    });
  }
  const unknowns = tasks
    .filter(
      ({ migration, steps }) => steps.length > 0 && !existsSync(join(config.migrations, `${migration.id}.ingot.json`)),
    )
    .map(({ migration }) => `${migration.id}: its \`down\` was written by hand, so what it loses is not known.`);
  const risks = [...losses, ...unknowns];
  if (risks.length > 0 && !(await confirm(risks))) throw new QuestionError('nothing was reverted.');
}
