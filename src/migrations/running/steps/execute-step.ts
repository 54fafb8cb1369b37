import type { StatementKind } from '../../../dialects/shared/running/runtime';
import { DatabaseError, MigrationError } from '../../../support/errors';
import type { Step } from '../../files/step';
import type { Run } from '../run';
import { assertNotInterrupted, cancellable } from '../waiting';
import { runCode } from './run-code';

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
    const kind = run.runtime.classify(sql);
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
    if (step.kind === 'sql') {
      for (const sql of step.around?.before ?? []) await send(sql).catch(explainCarrying);
      await send(step.sql);
      for (const sql of step.around?.after ?? []) await send(sql).catch(explainCarrying);
    } else if (step.kind !== 'guard') await runCode(run, step, trace, send);
    else if ((await send(step.sql)).length > 0) throw new MigrationError(step.message);
  });
  // MySQL answers some cancelled statements, such as SLEEP, as if they had ended well.
  assertNotInterrupted(run);
}

/** For a statement that goes around a step. The error is shown with the step's own, where its position means nothing. */
export function explainCarrying(error: unknown): never {
  if (!(error instanceof DatabaseError)) throw error;
  const message = `cannot carry what hangs on this step's object: ${error.message}`;
  throw new DatabaseError(message, { ...error.server, position: undefined }, { cause: error });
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
