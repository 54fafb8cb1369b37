import { MigrationError } from '../../../support/errors';
import { claimStrayRejections } from '../../../support/stray-rejections';
import type { CodeStep } from '../../files/step';
import { locateStep } from '../../files/step-location';
import type { Run, RunEvent } from '../run';
import { pastOf, type Task } from '../tasks/task';

/** A step's code sent a query after the step had ended. */
export class LateQueryError extends MigrationError {
  constructor(
    readonly step: CodeStep,
    sql: string,
  ) {
    const start = sql.trim().split('\n', 1).join('');
    super(
      `a query came after the step "${step.label}" had ended, and did not run. Is an \`await\` missing?\n  ${start}`,
      {
        hint: '`orm-cli migrate status` tells whether its migration was recorded without it.',
      },
    );
  }
}

/** Fails a run in which a query came too late to fail its own step, and says what was recorded without it. */
export async function reportingLateQueries<Result>(
  run: Run,
  tasks: readonly Task[],
  work: (run: Run) => Promise<Result>,
): Promise<Result> {
  const finished: string[] = [];
  const emit = (event: RunEvent): void => {
    if (event.kind === 'finished') finished.push(event.id);
    run.emit(event);
  };
  const release = claimStrayRejections((reason) => reason instanceof LateQueryError);
  const [outcome] = await Promise.allSettled([work({ ...run, emit })]);
  // Node reports a rejection that nothing handles only at the end of a turn.
  await new Promise(setImmediate);
  release();
  const [late] = run.lateQueries;
  const task = late && tasks.find(({ steps }) => steps.includes(late.step));
  if (late && task) throw lateFailure(late, task, finished);
  if (outcome.status === 'rejected') throw outcome.reason;
  return outcome.value;
}

function lateFailure(late: LateQueryError, task: Task, finished: readonly string[]): MigrationError {
  const { migration, direction, steps, atomic } = task;
  const index = steps.indexOf(late.step);
  const past = pastOf(direction);
  const byHand = 'without that query, and does not run again. Do its work by hand, and add the `await`.';
  const state = finished.includes(migration.id)
    ? `${migration.id} is already recorded as ${past}, ${byHand}`
    : atomic
      ? `Nothing of this migration is ${past} or recorded. Add the \`await\`, and run the same command again.`
      : `Step ${index + 1} is already recorded as done, ${byHand} The same command then resumes.`;
  const others = finished.filter((id) => id !== migration.id);
  return new MigrationError(`in step ${index + 1} of ${migration.id}, ${late.message}`, {
    location: locateStep(migration, direction, index),
    hint: others.length > 0 ? `${state}\nThis run has recorded as ${past}: ${others.join(', ')}.` : state,
    cause: late,
  });
}
