import { HistoryError } from '../../support/errors';
import { runningChecksums } from '../files/checksum';
import { textOf } from '../files/step';
import type { Journal } from '../history/history';
import { finishedSteps, type JournalEntry } from '../history/records';
import { assertUnedited } from './check-task';
import { executeStep } from './execute-step';
import { inDoubtError, stepFailure } from './failure';
import { fingerprintOf, runJournaledStep, type Attempt } from './journaled-step';
import type { Run } from './run';
import { isSessionStep, type Task } from './task';
import { inTransaction } from './transaction';
import { pollUntil, retrying } from './waiting';

/**
 * Runs the steps one by one, from where an earlier run stopped. Guards get no entry, so those that come directly before
 * the step that failed run again.
 */
export async function runJournaled(run: Run, task: Task, journal: Journal, record: readonly string[]): Promise<void> {
  const { migration, direction, steps, unfinished } = task;
  const { id, transaction } = migration;
  const checksums = runningChecksums(steps, run.capabilities.quoting);
  let finished = finishedSteps(unfinished);
  if (unfinished?.inDoubt && (await tookEffect(run, task, journal, unfinished.inDoubt)))
    finished = unfinished.inDoubt.step;
  if (finished > 0 && finished < steps.length)
    run.emit({ kind: 'resuming', id, step: finished + 1, steps: steps.length });

  let index = 0;
  let trace: Attempt['trace'] = {};
  try {
    for (const step of steps) {
      const unrecorded = step.kind === 'guard' || isSessionStep(run, step);
      const entry = { id, step: index + 1, direction, statement: textOf(step), checksum: checksums[index] ?? '' };
      const attempt = async (): Promise<void> => {
        trace = {};
        await run.executor.lock.assertHeld();
        await (unrecorded
          ? executeStep(run, step, trace)
          : runJournaledStep(run, { step, entry, journal, transaction, trace }));
      };
      if (index >= finished) run.emit({ kind: 'step', id, step: entry.step, steps: steps.length });
      // The session is new, so the settings among the finished steps are made again.
      if (index >= finished || (unrecorded && step.kind === 'sql'))
        await retrying(run, id, attempt, () => !trace.inDoubt);
      index++;
    }
    trace = {};
    await inTransaction(run, () => Promise.resolve(), [run.executor.reset, ...record]);
  } catch (error) {
    throw stepFailure(run, task, { index, ...trace }, error);
  }
}

/** Judges the step that a dead run had started, and corrects the journal. */
async function tookEffect(run: Run, task: Task, journal: Journal, entry: JournalEntry): Promise<boolean> {
  if (entry.fingerprint === undefined) throw inDoubtError(task, entry);
  if (!(await pollUntil(run, async () => !(await run.executor.isRunning(entry.statement))))) {
    throw new HistoryError(
      `the server is still working on step ${entry.step} of ${entry.id}, for a run that has died.`,
      {
        hint: 'Wait for the statement or cancel it, then run the same command again.',
      },
    );
  }
  // Settings such as the search path decide what the statement's names mean.
  for (const step of task.steps.slice(0, entry.step - 1))
    if (isSessionStep(run, step)) await executeStep(run, step, {});
  const fingerprint = await fingerprintOf(run, entry.statement);
  await run.session.query(run.executor.reset);
  if (fingerprint === undefined) throw inDoubtError(task, entry);
  if (fingerprint === entry.fingerprint) {
    await journal.discard(entry);
    return false;
  }
  await journal.finish(entry);
  assertUnedited(run, task, [entry]);
  return true;
}
