import type { Step } from '../../files/step';
import { statesInMemory } from '../../history/step-states';
import type { Run } from '../run';
import { Carriage } from '../steps/carriage';
import { executeStep, type Trace } from '../steps/execute-step';
import { settingsAround, withSettingsInTransaction } from '../steps/step-settings';
import { inTransaction, type Chaining } from '../transaction';
import { assertNotInterrupted, cancellable, retrying } from '../waiting';
import { stepFailure } from './failure';
import type { Task } from './task';

const LONGEST_BATCH = 100;

/** Runs all steps and the statements that record them in one transaction. A busy table starts it over. */
export async function runAtomically(
  run: Run,
  task: Task,
  record: readonly string[],
  chaining: Chaining = {},
): Promise<void> {
  const { migration, steps } = task;
  let index = 0;
  let trace: Trace = {};
  const follow = async (running: Promise<unknown>): Promise<void> => {
    run.emit({ kind: 'step', id: migration.id, step: index + 1, steps: steps.length });
    await running;
    index++;
  };
  // Statements are sent without waiting for each answer. That is safe here alone: once one has failed, the server
  // refuses the rest of the transaction.
  const runBatch = async (batch: readonly string[]): Promise<void> => {
    const answers = batch.map((sql) => run.session.query(sql));
    void Promise.allSettled(answers);
    for (const answer of answers) await follow(answer);
  };
  const runAlone = (step: Step): Promise<void> =>
    withSettingsInTransaction(run, step, () => executeStep(run, step, trace));
  const runSteps = async (): Promise<void> => {
    const carriage = new Carriage(run, steps, statesInMemory(), true);
    index = 0;
    for (let step = steps[0]; step !== undefined; step = steps[index]) {
      const batch = statementsFrom(run, steps, index);
      trace = {};
      if (batch.length > 0) await cancellable(run, () => runBatch(batch));
      else await follow(carriage.around(step, index, trace, runAlone));
    }
    assertNotInterrupted(run);
  };
  const attempt = (isFirst: boolean): Promise<void> =>
    inTransaction(run, runSteps, [run.runtime.reset, ...record], { ...chaining, begun: isFirst && chaining.begun });
  try {
    await retrying(run, migration.id, attempt, () => !chaining.shared);
  } catch (error) {
    throw stepFailure(run, task, { index, refused: trace.refused }, error);
  }
}

/** Up to the next step that has settings or carries, or whose outcome decides whether anything more is sent: a guard, or code. */
function statementsFrom(run: Run, steps: readonly Step[], start: number): string[] {
  const statements: string[] = [];
  for (const step of steps.slice(start, start + LONGEST_BATCH)) {
    if (step.kind !== 'sql' || step.carry || settingsAround(run, step)) break;
    statements.push(step.sql);
  }
  return statements;
}
