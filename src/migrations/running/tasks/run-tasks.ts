import type { Config } from '../../../config/config';
import type { Session } from '../../../dialects/shared/connection/session';
import type { Problem } from '../../../support/errors';
import type { Direction, LoadedMigration, RunnableMigration } from '../../files/step';
import type { History, Journal } from '../../history/history';
import { statesInMemory } from '../../history/step-states';
import { createRun, type Run, type RunEvent, type RunOptions } from '../run';
import { inTransaction } from '../transaction';
import { assertNotInterrupted } from '../waiting';
import { runAtomically } from './atomic';
import { checkTask } from './check-task';
import { runJournaled } from './journaled';
import { taskOf, type Task } from './task';

export interface MigrateResult {
  /** Names the database, without its password. */
  readonly database: string;
  readonly direction: Direction;
  readonly dryRun: boolean;
  /** What ran, or would run, in that order. */
  readonly migrations: readonly { readonly id: string; readonly durationMs?: number }[];
  /** Of a dry run. */
  readonly sql?: string;
  readonly warnings: readonly Problem[];
}

const nothing = (): Promise<void> => Promise.resolve();

const NO_JOURNAL: Journal = {
  start: nothing,
  finish: nothing,
  discard: nothing,
  distrust: nothing,
  has: () => Promise.resolve(false),
  states: statesInMemory,
};

/** The script first records the migrations that have run already, and which the history lacks. */
export async function previewTasks(
  run: Run,
  history: History,
  direction: Direction,
  tasks: readonly Task[],
  unrecorded: readonly LoadedMigration[] = [],
): Promise<MigrateResult> {
  for (const task of tasks) await checkTask(run, task);
  const migrations = tasks.map(({ migration }) => ({ id: migration.id }));
  const records = unrecorded.map((migration) => taskOf(run, { ...migration, up: [] }, 'up'));
  const sql = await (await import('./script')).scriptOf(run, history, [...records, ...(await confined(run, tasks))]);
  return { database: run.session.label, direction, dryRun: true, migrations, sql, warnings: run.warnings };
}

export async function runTasks(
  run: Run,
  history: History,
  direction: Direction,
  tasks: readonly Task[],
): Promise<MigrateResult> {
  for (const task of tasks) await checkTask(run, task);
  if (tasks.length > 0) await prepare(run, history, tasks);
  const migrations = [];
  for (const [index, task] of (await confined(run, tasks)).entries()) {
    assertNotInterrupted(run);
    await run.runtime.lock.assertHeld();
    const { id } = task.migration;
    const started = performance.now();
    const record = recordOf(history, task);
    const chaining = { begun: tasks[index - 1]?.atomic, beginsNext: tasks[index + 1]?.atomic };
    if (task.atomic) await runAtomically(run, task, [record], chaining);
    else await runJournaled(run, task, history.journal, [record, history.journalDeletion(id)]);
    const durationMs = Math.round(performance.now() - started);
    migrations.push({ id, durationMs });
    run.emit({ kind: 'finished', id, direction, durationMs });
  }
  return { database: run.session.label, direction, dryRun: false, migrations, warnings: run.warnings };
}

/** Runs atomic tasks of either direction in one transaction. */
export async function runTogether(run: Run, history: History, tasks: readonly Task[]): Promise<void> {
  await prepare(run, history, tasks);
  const finished: RunEvent[] = [];
  const ready = await confined(run, tasks);
  await inTransaction(run, async () => {
    for (const task of ready) {
      const started = performance.now();
      await runAtomically(run, task, [recordOf(history, task)], { shared: true });
      const durationMs = Math.round(performance.now() - started);
      finished.push({ kind: 'finished', id: task.migration.id, direction: task.direction, durationMs });
    }
  });
  for (const event of finished) run.emit(event);
}

/** Runs one migration as a deploy would, but with no lock and no history: for a scratch database, or `m.align`. */
export async function runUnrecorded(
  session: Session,
  config: Config,
  migration: RunnableMigration,
  direction: Direction,
  options: RunOptions = {},
): Promise<void> {
  const run = await createRun(session, config, options);
  const task = taskOf(run, migration, direction);
  await checkTask(run, task);
  await run.runtime.prepare();
  for (const each of await confined(run, [task]))
    await (each.atomic ? runAtomically(run, each, []) : runJournaled(run, each, NO_JOURNAL, []));
}

/** A development database keeps the steps of whatever is applied to it, by any command. */
async function prepare(run: Run, history: History, tasks: readonly Task[]): Promise<void> {
  await history.prepare();
  if (!history.tables.development.exists && !run.session.embedded) return;
  const { DevelopmentMark } = await import('../../history/development-mark');
  const mark = await DevelopmentMark.find(run, history.tables);
  if (!mark.isSet && run.session.embedded) await mark.set();
  if (mark.isSet) await mark.keep(tasks.flatMap(({ migration, direction }) => (direction === 'up' ? migration : [])));
}

function recordOf(history: History, { migration, direction }: Task): string {
  return direction === 'up' ? history.insertion(migration) : history.deletion(migration.id);
}

/** With their steps as they are to be sent. */
async function confined({ runtime }: Run, tasks: readonly Task[]): Promise<Task[]> {
  if (tasks.length === 0) return [];
  const confinement = await runtime.confinement();
  return tasks.map((task) => {
    const confine = confinement(task.steps.flatMap((step) => ('sql' in step ? step.sql : [])));
    return { ...task, steps: task.steps.map((step) => ('sql' in step ? { ...step, sql: confine(step.sql) } : step)) };
  });
}
