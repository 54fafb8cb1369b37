import { groupBy } from '../../../support/collections';
import { DatabaseError } from '../../../support/errors';
import type { Connection } from '../connection/connection';
import type { Verdict } from './normaliser';

/** One way of asking the server whether things are alike. */
export interface Method<Question> {
  readonly batchSize: number;
  ask(questions: readonly Question[]): Promise<boolean[]>;
}

/** A question for the server, or else the answer, if there is one. */
export type Trial<Question = unknown> =
  { readonly method: Method<Question>; readonly question: Question } | boolean | undefined;

/** SQLSTATEs of a name that means nothing here. What the server itself holds cannot have one, so the two differ. */
const UNDEFINED_NAME = /^(?:42703|42P01|42883|42704|42S02|42S22|22P02)$/;

/** SQLSTATEs of a refused statement, as against a lost connection or a cancelled one. */
const REFUSED = /^(?!08|57|70)[\dH][\dA-Z]{4}$/;

/** Holds the trials in batches. Each runs in a read-only transaction, after `opening`, so no text can change anything. */
export async function holdTrials(
  connection: Connection,
  trials: readonly Trial[],
  opening?: string,
): Promise<Verdict[]> {
  const open = trials.filter((trial) => typeof trial === 'object');
  const verdicts = new Map<Trial, Verdict>();

  async function hold(method: Method<unknown>, batch: typeof open): Promise<void> {
    const answers = await readOnly(connection, async () => {
      if (opening !== undefined) await connection.query(opening);
      return method.ask(batch.map(({ question }) => question));
    });
    if (Array.isArray(answers)) return batch.forEach((trial, i) => verdicts.set(trial, verdictOf(answers[i])));
    const [only] = batch;
    if (only !== undefined && batch.length === 1) return void verdicts.set(only, verdictOnRefusal(answers));
    await hold(method, batch.slice(0, batch.length >> 1));
    await hold(method, batch.slice(batch.length >> 1));
  }

  for (const [method, all] of groupBy(open, (trial) => trial.method)) {
    for (let i = 0; i < all.length; i += method.batchSize) await hold(method, all.slice(i, i + method.batchSize));
  }
  return trials.map((trial) => verdicts.get(trial) ?? verdictOf(typeof trial === 'object' ? undefined : trial));
}

function verdictOf(alike: boolean | undefined): Verdict {
  if (alike === undefined) return { kind: 'unknown', reason: 'the server did not show how it reads it' };
  return { kind: alike ? 'same' : 'different' };
}

function verdictOnRefusal({ server, message }: DatabaseError): Verdict {
  return UNDEFINED_NAME.test(server.sqlState ?? '') ? { kind: 'different' } : { kind: 'unknown', reason: message };
}

async function readOnly<Result>(connection: Connection, use: () => Promise<Result>): Promise<Result | DatabaseError> {
  await connection.query('START TRANSACTION READ ONLY');
  try {
    return await use();
  } catch (error) {
    if (error instanceof DatabaseError && REFUSED.test(error.server.sqlState ?? '')) return error;
    throw error;
  } finally {
    await connection.query('ROLLBACK');
  }
}
