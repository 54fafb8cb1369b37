import type { SessionValues } from '../../../dialects/shared/running/runtime';
import { DatabaseError } from '../../../support/errors';
import { sha256 } from '../../files/checksum';
import type { Step } from '../../files/step';
import type { Journal } from '../../history/history';
import type { JournalEntry } from '../../history/records';
import type { Run } from '../run';
import { inTransaction } from '../transaction';
import { assertNotInterrupted, cancellable } from '../waiting';
import { executeStep, type BeforeStatement, type Trace } from './execute-step';
import { withSettings, withSettingsInTransaction } from './step-settings';

/** One try at a step that changes the database. */
export interface Attempt {
  readonly step: Step;
  /** Its `statement` is what the server will run, which for dynamic SQL is not the step's text. */
  readonly entry: Omit<JournalEntry, 'state' | 'fingerprint'>;
  readonly journal: Journal;
  readonly values: SessionValues;
  /** As the migration's class sets it. */
  readonly transaction: boolean;
  /** `inDoubt`: it failed, and a part of its effect may be committed. */
  readonly trace: Trace & { inDoubt?: boolean };
}

export async function runJournaledStep(run: Run, attempt: Attempt): Promise<void> {
  const { step, entry } = attempt;
  if (step.kind === 'sql' && run.runtime.classify(entry.statement) === 'standalone')
    return runWatched(run, attempt, step.sql);
  // Where DDL can be rolled back, an older migration that opts out of the transaction means exactly that.
  if (step.kind === 'opaque' && !attempt.transaction && run.capabilities.transactionalDdl) return runBare(run, attempt);
  try {
    await runWithEntry(run, attempt);
  } catch (error) {
    if (step.kind !== 'sql' || !(error instanceof DatabaseError) || !run.runtime.refusesTransaction(error)) throw error;
    await runBare(run, attempt);
  }
}

export async function fingerprintOf({ runtime }: Run, sql: string): Promise<string | undefined> {
  const state = await runtime.fingerprint(sql);
  return state === undefined ? undefined : sha256(state);
}

/** A statement that commits by itself. If the run dies, the stored fingerprint tells the next one whether it did. */
async function runWatched(run: Run, { step, entry, journal, trace }: Attempt, sql: string): Promise<void> {
  assertNotInterrupted(run);
  const fingerprint = await fingerprintOf(run, entry.statement);
  await journal.start({ ...entry, fingerprint });
  try {
    await withSettings(run, step, () => cancellable(run, () => run.runtime.runStandalone(sql)));
  } catch (error) {
    await unlessDisconnected(async () => {
      // A statement that got no lock did nothing, and reading the catalog might wait for that very lock.
      const neverStarted = error instanceof DatabaseError && run.runtime.isLockFailure(error);
      if (neverStarted || (await fingerprintOf(run, entry.statement)) === fingerprint) return journal.discard(entry);
      // After a cancel, a change means that it came too late. After an error, it means a part: `DROP TABLE a, missing`.
      if (run.signal?.aborted) return;
      trace.inDoubt = true;
      await journal.distrust(entry);
    });
    throw error;
  }
  await journal.finish(entry);
}

/**
 * The entry is written first, inside the step's transaction. A rollback or a crash takes it away with the step's work,
 * and whatever commits the step halfway also commits the entry, as started. So it is in doubt only if it has to be.
 */
async function runWithEntry(run: Run, { step, entry, journal, values, trace }: Attempt): Promise<void> {
  const escapes = run.runtime.rollbackEscapes();
  let escaped = false;
  const before: BeforeStatement = async (sql, kind) => {
    if (escaped || kind !== 'transactional' || !(await escapes(sql))) return;
    await run.session.query(`COMMIT; ${run.runtime.begin}`);
    trace.wrote = escaped = true;
  };
  const work = async (): Promise<void> => {
    await journal.start(entry);
    await withSettingsInTransaction(run, step, () => executeStep(run, step, trace, before));
    await journal.finish({ ...entry, sessionValues: await values.save() });
  };
  try {
    // Behind a pooler, whatever the step has set would otherwise reach the application.
    await inTransaction(run, work, run.session.pooled ? [run.runtime.reset] : []);
  } catch (error) {
    await unlessDisconnected(async () => {
      if (trace.wrote) trace.inDoubt = await journal.has(entry);
      else await journal.discard(entry);
    });
    throw error;
  }
}

/** Neither a transaction nor the catalog can vouch for this step. */
async function runBare(run: Run, { step, entry, journal, trace }: Attempt): Promise<void> {
  assertNotInterrupted(run);
  await journal.start(entry);
  trace.inDoubt = true;
  await withSettings(run, step, () => executeStep(run, step, trace));
  await journal.finish(entry);
}

// Without a connection the entry stays as it is, for the next run to judge, and the first error is the one to show.
export async function unlessDisconnected(tidy: () => Promise<void>): Promise<void> {
  await tidy().catch((error: unknown) => {
    if (!(error instanceof DatabaseError)) throw error;
  });
}
