import type { Dialect } from '../../dialect';

/** One open session. A failed query throws a `DatabaseError`. */
export interface Connection {
  readonly dialect: Dialect;
  /** Names the database for people. It holds no password. */
  readonly label: string;
  /** Runs one statement and returns its rows. Placeholders are the engine's own: `$1` or `?`. */
  query<Row = Record<string, unknown>>(sql: string, params?: readonly unknown[]): Promise<Row[]>;
  close(): Promise<void>;
}
