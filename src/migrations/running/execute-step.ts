import type { StatementKind } from '../../dialects/running';
import { DatabaseError, MigrationError } from '../../support/errors';
import type { CodeStep, Step } from '../files/step';
import type { Run } from './run';
import { assertNotInterrupted, cancellable } from './waiting';

/** What a step has sent so far. It outlives a failure, which it helps to explain. */
export interface Trace {
  /** The statement that the server refused last. */
  refused?: string;
  /** Whether anything may have changed, were there no rollback. */
  wrote?: boolean;
}

/** Is told of each statement before it is sent. */
export type BeforeStatement = (sql: string, kind: StatementKind) => Promise<void>;

/** Runs a step on the session as it is, in a transaction or not. */
export async function executeStep(run: Run, step: Step, trace: Trace, before?: BeforeStatement): Promise<void> {
  const send = async <Row>(sql: string, params?: readonly unknown[]): Promise<Row[]> => {
    const kind = run.executor.classify(sql);
    if (step.kind === 'run') assertOnlyData(run, sql, kind);
    await before?.(sql, kind);
    try {
      const rows = await run.session.query<Row>(sql, params);
      trace.wrote ||= kind !== 'read' && kind !== 'session';
      return rows;
    } catch (error) {
      trace.refused = sql;
      trace.wrote ||= kind === 'script' || kind === 'call' || kind === 'control';
      throw error;
    }
  };
  await cancellable(run, async () => {
    if (step.kind === 'sql') await send(step.sql);
    else if (step.kind !== 'guard') await runCode(run, step, send);
    else if ((await send(step.sql)).length > 0) throw new MigrationError(step.message);
  });
  // MySQL answers some cancelled statements, such as SLEEP, as if they had ended well.
  assertNotInterrupted(run);
}

function assertOnlyData({ capabilities }: Run, sql: string, kind: StatementKind): void {
  const start = sql.trim().split('\n', 1).join('');
  if (kind === 'control')
    throw new MigrationError(`\`m.run\` is one transaction, and cannot begin or end one: ${start}`);
  if (!capabilities.transactionalDdl && (kind === 'standalone' || kind === 'script')) {
    throw new MigrationError(
      `\`m.run\` is for data, and DDL would commit it halfway. Move this to \`m.sql\`: ${start}`,
    );
  }
}

async function runCode(
  run: Run,
  step: CodeStep,
  send: <Row>(sql: string, params?: readonly unknown[]) => Promise<Row[]>,
): Promise<void> {
  const ended = new AbortController();
  let queue: Promise<unknown> = Promise.resolve();
  let unfinished = 0;
  let lockFailure: DatabaseError | undefined;

  const query = <Row>(sql: string, params?: readonly unknown[]): Promise<Row[]> => {
    unfinished++;
    const rows = queue.then(async () => {
      try {
        if (typeof sql !== 'string') throw new MigrationError('`query` takes SQL as a string.');
        if (ended.signal.aborted)
          throw new MigrationError(`a query was sent after the step "${step.label}" had ended.`);
        assertNotInterrupted(run);
        // A deadlock has rolled the transaction back, even if the code caught the error.
        if (lockFailure) throw lockFailure;
        return await send<Row>(sql, params);
      } catch (error) {
        if (error instanceof DatabaseError && run.executor.isLockFailure(error)) lockFailure = error;
        throw error;
      } finally {
        unfinished--;
      }
    });
    queue = rows.catch(() => undefined);
    return rows;
  };
  // The code may be waiting for something other than the database.
  const interrupted = new Promise((resolve) =>
    run.signal?.addEventListener('abort', resolve, { signal: ended.signal }),
  );

  try {
    await Promise.race([step.run({ query }), interrupted]);
    assertNotInterrupted(run);
    if (lockFailure) throw lockFailure;
    if (unfinished > 0) throw new MigrationError('the step ended before its queries did. Is an `await` missing?');
  } finally {
    ended.abort();
    await queue;
  }
}
