import type { SessionValues } from '../../../dialects/shared/running/runtime';
import { HistoryError } from '../../../support/errors';
import { runningChecksums } from '../../files/checksum';
import { groupsOf, textOf, type Step } from '../../files/step';
import type { Journal } from '../../history/history';
import type { JournalEntry } from '../../history/records';
import type { Run } from '../run';
import { Carriage } from '../steps/carriage';
import { executeStep } from '../steps/execute-step';
import { fingerprintOf, runJournaledStep, type Attempt } from '../steps/journaled-step';
import { withSettingsInTransaction } from '../steps/step-settings';
import { inTransaction } from '../transaction';
import { pollUntil, retrying } from '../waiting';
import { assertUnedited } from './check-task';
import { inDoubtError, stepFailure } from './failure';
import { isSessionStep, type Task } from './task';

/**
 * Runs the steps one by one, from where an earlier run stopped. Guards get no entry, so those that come directly before
 * the step that failed run again.
 */
export async function runJournaled(run: Run, task: Task, journal: Journal, record: readonly string[]): Promise<void> {
  const { migration, direction, steps, unfinished } = task;
  const { id, transaction } = migration;
  const checksums = runningChecksums(migration[direction], run.capabilities.quoting);
  const values = run.runtime.sessionValues(steps.flatMap((step) => ('sql' in step ? step.sql : [])));
  const doubted = unfinished?.inDoubt;
  const last = doubted && (await tookEffect(run, task, journal, values, doubted)) ? doubted : unfinished?.done.at(-1);
  const finished = last?.step ?? 0;
  if (last) await restoreSession(run, task, values, last);
  if (finished > 0 && finished < steps.length)
    run.emit({ kind: 'resuming', id, step: finished + 1, steps: steps.length });

  let index = finished;
  let trace: Attempt['trace'] = {};
  const send = async (step: Step): Promise<void> => {
    if (step.kind === 'opaque') await step.prepare?.(run);
    const statement = step.kind === 'sql' ? await values.follow(step.sql) : textOf(step);
    if (step.kind === 'guard') return runGuard(run, step, trace);
    if (isSessionStep(run, step)) return executeStep(run, step, trace);
    const checksum = checksums[index] ?? '';
    const entry = { id, step: index + 1, direction, statement, checksum, sessionValues: await values.save() };
    await runJournaledStep(run, { step, entry, journal, values, transaction, trace });
  };
  const states = journal.states(id, direction, unfinished?.states);
  const carriage = new Carriage(run, steps, states, false);
  const attempt = async (step: Step): Promise<void> => {
    trace = {};
    await run.runtime.lock.assertHeld();
    await carriage.around(step, index, trace, send);
  };
  const attemptTogether = async (group: readonly Step[], start: number): Promise<void> => {
    await run.runtime.lock.assertHeld();
    const work = async (): Promise<void> => {
      for (const [offset, step] of group.entries()) {
        [index, trace] = [start + offset, {}];
        await new Carriage(run, steps, states, true).around(step, index, trace, (each) =>
          withSettingsInTransaction(run, each, () => executeStep(run, each, trace)),
        );
        if (step.kind === 'guard' || isSessionStep(run, step)) continue;
        const entry = { id, step: index + 1, direction, statement: textOf(step), checksum: checksums[index] ?? '' };
        await journal.start(entry);
        await journal.finish(entry);
      }
    };
    await inTransaction(run, work, run.session.pooled ? [run.runtime.reset] : []);
  };
  const finish = (): Promise<void> => retrying(run, id, () => carriage.finish(index));
  let isStarted = false;
  try {
    index = finished - 1;
    await finish();
    for (index = finished; index < steps.length; index++) await carriage.foresee(index, finished);
    [index, isStarted] = [finished, true];
    for (const group of groupsOf(steps.slice(finished))) {
      const [start, step] = [index, group.length === 1 ? group[0] : undefined];
      run.emit({ kind: 'step', id, step: index + 1, steps: steps.length });
      await retrying(
        run,
        id,
        () => (step ? attempt(step) : attemptTogether(group, start)),
        () => !trace.inDoubt,
      );
      await finish();
      index++;
    }
    trace = {};
    // Not inside the transaction, where MySQL refuses some settings. Behind a pooler each step has reset its own session.
    if (!run.session.pooled) await run.session.query(run.runtime.reset);
    await inTransaction(run, () => Promise.resolve(), record);
  } catch (error) {
    throw stepFailure(run, task, { index, finished: isStarted ? index : finished, ...trace }, error);
  }
}

function runGuard(run: Run, step: Step, trace: Attempt['trace']): Promise<void> {
  const ask = (): Promise<void> => withSettingsInTransaction(run, step, () => executeStep(run, step, trace));
  if (!run.capabilities.transactionalDdl) return ask();
  return inTransaction(run, ask, run.session.pooled ? [run.runtime.reset] : []);
}

/** Judges the step that a dead run had started, and corrects the journal. */
async function tookEffect(
  run: Run,
  task: Task,
  journal: Journal,
  values: SessionValues,
  entry: JournalEntry,
): Promise<boolean> {
  if (entry.fingerprint === undefined) throw inDoubtError(task, entry);
  if (!(await pollUntil(run, async () => !(await run.runtime.isRunning(entry.statement))))) {
    throw new HistoryError(
      `the server is still working on step ${entry.step} of ${entry.id}, for a run that has died.`,
      {
        hint: 'Wait for the statement or cancel it, then run the same command again.',
      },
    );
  }
  // Settings such as the search path decide what the statement's names mean.
  await restoreSession(run, task, values, entry);
  const fingerprint = await fingerprintOf(run, entry.statement);
  await run.session.query(run.runtime.reset);
  if (fingerprint === undefined) throw inDoubtError(task, entry);
  if (fingerprint === entry.fingerprint) {
    await journal.discard(entry);
    return false;
  }
  await journal.finish(entry);
  assertUnedited(run, task, [entry]);
  return true;
}

/** Gives this session what the steps up to an entry had left in theirs. Settings are made again, and values put back. */
async function restoreSession(run: Run, { steps }: Task, values: SessionValues, entry: JournalEntry): Promise<void> {
  const restoreValues = async (): Promise<void> => {
    if (entry.sessionValues !== undefined) await values.restore(entry.sessionValues);
  };
  // Before and after, since one statement may read or write both kinds: `SET @old = @@time_zone, time_zone = @new`.
  await restoreValues();
  for (const step of steps.slice(0, entry.step - 1)) {
    if (isSessionStep(run, step) && !values.holds(textOf(step))) await executeStep(run, step, {});
  }
  await restoreValues();
}
