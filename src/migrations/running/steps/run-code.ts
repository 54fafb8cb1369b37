import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { DatabaseError, messageOf, MigrationError } from '../../../support/errors';
import { claimStrayRejections } from '../../../support/stray-rejections';
import { GENERATOR_HINT, isGenerator } from '../../files/generators';
import type { CodeStep } from '../../files/step';
import type { Run } from '../run';
import { assertNotInterrupted } from '../waiting';
import type { Trace } from './execute-step';
import { LateQueryError } from './late-query';

/** How long a step stays open for a timer or a request that its code left behind, in case that sends a query. */
const GRACE_MS = 1000;
const GRACE_POLL_MS = 10;
const UNAWAITED = 'Nothing awaited this query. Is an `await` missing?';

type Send = <Row>(sql: string, params?: readonly unknown[]) => Promise<Row[]>;

/** Knows whether the code has asked for its outcome. */
class Answer<Rows> extends Promise<Rows> {
  static override readonly [Symbol.species] = Promise;
  isAwaited = false;

  // oxlint-disable-next-line unicorn/no-thenable
  override then<Kept = Rows, Caught = never>(
    onRows?: ((rows: Rows) => Kept | PromiseLike<Kept>) | null,
    onFailure?: ((reason: unknown) => Caught | PromiseLike<Caught>) | null,
  ): Promise<Kept | Caught> {
    this.isAwaited = true;
    return super.then(onRows, onFailure);
  }
}

interface Failure {
  readonly sql: string;
  readonly error: unknown;
  readonly answer: Answer<unknown>;
  /** It was passed on, by `then` or by an async function, to a promise that nothing awaits. */
  isStray?: boolean;
}

/** Runs a step's code. It succeeds only if each of its queries has succeeded, or the code has caught the failure. */
export async function runCode(run: Run, step: CodeStep, trace: Trace, send: Send): Promise<void> {
  const ended = new AbortController();
  const failures: Failure[] = [];
  let queue: Promise<unknown> = Promise.resolve();
  let unfinished = 0;
  let lockFailure: DatabaseError | undefined;
  let late: LateQueryError | undefined;
  let isDone = false;

  const sendInTurn: Send = async (sql, params) => {
    if (typeof sql !== 'string') throw new MigrationError('`query` takes SQL as a string.');
    if (ended.signal.aborted) {
      const error = new LateQueryError(step, sql);
      if (isDone) run.lateQueries.push(error);
      else late ??= error;
      throw error;
    }
    assertNotInterrupted(run);
    // A deadlock has rolled the transaction back, even if the code caught the error.
    if (lockFailure) throw lockFailure;
    return send(sql, params);
  };
  const query = <Row>(sql: string, params?: readonly unknown[]): Promise<Row[]> => {
    unfinished++;
    const rows = queue.then(() => sendInTurn<Row>(sql, params)).finally(() => unfinished--);
    const answer = new Answer<Row[]>((resolve) => resolve(rows));
    // Once the step is done, an ignored failure must not pass in silence.
    if (!isDone) void Promise.prototype.then.call(answer, undefined, () => undefined);
    queue = rows.catch((error: unknown) => {
      if (error instanceof DatabaseError && run.runtime.isLockFailure(error)) lockFailure = error;
      failures.push({ sql, error, answer });
    });
    return answer;
  };
  // The code may be waiting for something other than the database.
  const interrupted = new Promise((resolve) =>
    run.signal?.addEventListener('abort', resolve, { signal: ended.signal }),
  );
  const release = claimStrayRejections((reason) => {
    const failure = failures.find(({ error }) => error === reason);
    return failure !== undefined && (failure.isStray = true);
  });

  let thrown: { readonly error: unknown } | undefined;
  const busyBefore = busyResources();
  try {
    const result = await Promise.race([step.run({ query }), interrupted]);
    assertNotInterrupted(run);
    if (isGenerator(result)) throw new MigrationError(`its code is a generator, so it never ran. ${GENERATOR_HINT}`);
    if (lockFailure) throw lockFailure;
    if (unfinished > 0) throw new MigrationError('the step ended before its queries did. Is an `await` missing?');
  } catch (error) {
    thrown = { error };
  }
  ended.abort();
  await queue;
  // Node reports a rejection that nothing handles only at the end of a turn.
  await nextTurn();
  for (let waited = 0; waited < GRACE_MS && busyResources() > busyBefore; waited += GRACE_POLL_MS) {
    if (thrown || late || run.signal?.aborted) break;
    await sleep(GRACE_POLL_MS);
  }
  release();

  // On PostgreSQL the first failure causes all the others.
  const first = failures.find(({ error, answer, isStray }) => error === thrown?.error || isStray || !answer.isAwaited);
  if (first && first.error !== thrown?.error && !(first.error instanceof LateQueryError)) {
    trace.refused = first.sql;
    throw first.error instanceof DatabaseError
      ? new DatabaseError(first.error.message, first.error.server, { hint: UNAWAITED, cause: first.error })
      : new MigrationError(`${messageOf(first.error)}\n${UNAWAITED}`, { cause: first.error });
  }
  if (thrown) throw thrown.error;
  if (late) throw late;
  isDone = true;
}

function busyResources(): number {
  return process.getActiveResourcesInfo().filter((kind) => kind !== 'Immediate').length;
}
