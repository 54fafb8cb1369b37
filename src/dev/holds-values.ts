import type { GuardStep } from '../migrations/files/step';
import type { Run } from '../migrations/running/run';
import { executeStep } from '../migrations/running/steps/execute-step';
import { withSettingsInTransaction } from '../migrations/running/steps/step-settings';
import { inTransaction } from '../migrations/running/transaction';
import { assertNotInterrupted } from '../migrations/running/waiting';
import { OrmError } from '../support/errors';

/** Whether a table, given as SQL, has a row, or one with a value in the column. What cannot be read counts as full. */
export async function holdsValues(run: Run, table: string, column?: string): Promise<boolean> {
  const filter = column === undefined ? '' : ` WHERE ${run.config.dialect.quoteName(column)} IS NOT NULL`;
  // As a guard, it also sees the rows that a policy hides from the account.
  const guard: GuardStep = { kind: 'guard', sql: `SELECT 1 FROM ${table}${filter} LIMIT 1`, message: 'It has values.' };
  try {
    await inTransaction(run, () => withSettingsInTransaction(run, guard, () => executeStep(run, guard, {})));
    return false;
  } catch (error) {
    assertNotInterrupted(run);
    if (error instanceof OrmError) return true;
    throw error;
  }
}
