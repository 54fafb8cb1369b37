import { executeStep, type Trace } from './execute-step';
import { stepFailure } from './failure';
import type { Run } from './run';
import type { Task } from './task';
import { inTransaction } from './transaction';
import { retrying } from './waiting';

/** Runs all steps and the statements that record them in one transaction. A busy table starts it over. */
export async function runAtomically(run: Run, task: Task, record: readonly string[]): Promise<void> {
  const { migration, steps } = task;
  let index = 0;
  let trace: Trace = {};
  const runSteps = async (): Promise<void> => {
    index = 0;
    for (const step of steps) {
      run.emit({ kind: 'step', id: migration.id, step: index + 1, steps: steps.length });
      await executeStep(run, step, (trace = {}));
      index++;
    }
  };
  try {
    await retrying(run, migration.id, () => inTransaction(run, runSteps, [run.executor.reset, ...record]));
  } catch (error) {
    throw stepFailure(run, task, { index, refused: trace.refused }, error);
  }
}
