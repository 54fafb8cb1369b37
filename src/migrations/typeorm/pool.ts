import { answerBehind } from '../../dialects/shared/connection/driver-answer';
import { DatabaseError } from '../../support/errors';
import type { MigrationDatabase } from '../migration';
import { LateQueryError } from '../running/steps/late-query';

type Callback = (error: unknown, ...results: unknown[]) => void;

const MYSQL_BIGINT = 8;

const ignore = (): void => undefined;

/** Stands in for a pool of pg or mysql2. Each connection that it hands out is the session that holds our lock. */
export class Pool {
  /** The queries that have been sent and not answered. */
  readonly underWay = new Set<Promise<unknown>>();

  /** `db` is where the connections that are handed out from now on send their queries. */
  constructor(public db: MigrationDatabase) {}

  connect(callback: Callback): void {
    callback(null, this.connection(this.db), ignore);
  }

  getConnection(callback: Callback): void {
    this.connect(callback);
  }

  end(callback: Callback): void {
    callback(null);
  }

  private connection(db: MigrationDatabase): object {
    const send = (sql: string, params?: unknown[]): Promise<unknown> => {
      const rows = db.query(sql, params).finally(() => this.underWay.delete(rows));
      this.underWay.add(rows);
      return rows.then((found) => withBigIntegersAsText(answerBehind(found)), asDriverError);
    };
    const query = (sql: string, ...rest: unknown[]): Promise<unknown> | void => {
      const answer = send(sql, rest.find(Array.isArray));
      const callback = rest.find((each): each is Callback => typeof each === 'function');
      return callback ? void answer.then((results) => callback(null, ...[results].flat()), callback) : answer;
    };
    return {
      query,
      promise: () => ({ query }),
      release: ignore,
      on: ignore,
      removeListener: ignore,
      listeners: () => [],
    };
  }
}

/** The failure of ours that TypeORM has wrapped, or else what was thrown. */
export function unwrapped(thrown: unknown): unknown {
  return Object(thrown).driverError?.cause ?? thrown;
}

/** TypeORM asks mysql2 for that, and our session does not. */
function withBigIntegersAsText(answer: unknown): unknown {
  const [rows, fields] = Array.isArray(answer) ? answer : [];
  for (const field of Array.isArray(fields) ? fields : []) {
    if (field?.columnType !== MYSQL_BIGINT) continue;
    for (const row of rows) if (typeof row[field.name] === 'number') row[field.name] = String(row[field.name]);
  }
  return answer;
}

function asDriverError(cause: Error): Promise<never> {
  // The run reports it, and nothing is left that could catch it.
  if (cause instanceof LateQueryError) return new Promise(ignore);
  throw Object.assign(new Error(cause.message, { cause }), cause instanceof DatabaseError && answerBehind(cause));
}
