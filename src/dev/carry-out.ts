import { History } from '../migrations/history/history';
import type { Run } from '../migrations/running/run';
import { reportingLateQueries } from '../migrations/running/steps/late-query';
import { runTasks, runTogether } from '../migrations/running/tasks/run-tasks';
import { DatabaseError, MigrationError } from '../support/errors';
import type { Development } from './open-development';
import { RESET_HINT, type Plan } from './plan/make-plan';

/** Where values are at stake and the engine can, the whole plan is one transaction, so that a failure loses none. */
export async function carryOut(development: Development, plan: Plan, losesValues: boolean): Promise<void> {
  const { history, mark } = development;
  for (const { from, to } of plan.renames ?? []) {
    await mark.keep([to]);
    await history.commit([history.update(to, from)]);
  }
  const tasks = [...plan.reverts, ...plan.applies];
  await reportingLateQueries(development.run, tasks, async (run) => {
    if (losesValues && tasks.every(({ atomic }) => atomic) && (await allAtOnce({ ...development, run }, plan))) return;
    await oneByOne({ ...development, run }, plan);
  });
}

/** Resolves to false, with nothing done, if the migrations cannot share a transaction. */
async function allAtOnce({ run, history }: Development, { reverts, applies }: Plan): Promise<boolean> {
  try {
    await runTogether(run, history, [...reverts, ...applies]);
    return true;
  } catch (error) {
    if (!(error instanceof MigrationError)) throw error;
    if (error.cause instanceof DatabaseError && run.runtime.needsCommit(error.cause)) return false;
    throw advised(run, error, 'Nothing was reverted or applied. Fix the cause, then run `orm-cli migrate dev` again.');
  }
}

async function oneByOne({ run, history, mark }: Development, { part, reverts, applies }: Plan): Promise<void> {
  if (part) {
    await mark.keep([part]);
    await history.commit([history.insertion(part), history.journalDeletion(part.id)]);
  }
  await runTasks(run, history, 'down', reverts).catch((error: unknown) => {
    if (!(error instanceof MigrationError)) throw error;
    throw advised(run, error, 'To keep the rows, fix the cause, then run `orm-cli migrate dev` again.');
  });
  await runTasks(run, reverts.length > 0 ? await History.open(run.session, run.runtime) : history, 'up', applies).catch(
    (error: unknown) => {
      if (!(error instanceof MigrationError)) throw error;
      const { message, hint, location, cause } = error;
      throw new MigrationError(message, { location, cause, hint: hint?.replace('migrate up', 'migrate dev') });
    },
  );
}

function advised({ signal }: Run, { message, location, cause }: MigrationError, next: string): MigrationError {
  const hint = signal?.aborted ? 'Run `orm-cli migrate dev` again to go on.' : `${next}\n${RESET_HINT}`;
  return new MigrationError(message, { location, cause, hint });
}
