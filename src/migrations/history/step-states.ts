import type { Connection } from '../../dialects/shared/connection/connection';
import type { Runtime } from '../../dialects/shared/running/runtime';
import type { Direction } from '../files/step';
import { STATE_FORMAT } from './records';

/** What the steps of one migration have read from the database, and need after a crash. Steps count from 1. */
export interface StepStates {
  get(step: number): unknown;
  /** A JSON value. Inside a transaction, it commits with that. */
  set(step: number, state: unknown): Promise<void>;
  clear(step: number): Promise<void>;
}

/** For a migration that commits as a whole, or has no history. */
export function statesInMemory(): StepStates {
  const states = new Map<number, unknown>();
  return {
    get: (step) => states.get(step),
    set: async (step, state) => void states.set(step, state),
    clear: async (step) => void states.delete(step),
  };
}

/** Each is a row of the journal, under the negative of its step's number. The table needs no new column for that. */
export function statesInJournal(
  connection: Connection,
  { literal }: Runtime,
  table: string,
  { id, direction, found }: { id: string; direction: Direction; found?: ReadonlyMap<number, unknown> },
): StepStates {
  const states = new Map(found);
  const where = (step: number): string => `WHERE id = ${literal(id)} AND step = ${-step}`;
  return {
    get: (step) => states.get(step),
    async set(step, state) {
      const text = literal(JSON.stringify(state));
      // Asked each time, since a rollback may have taken the row away.
      const rows = await connection.query(`SELECT 1 FROM ${table} ${where(step)}`);
      await connection.query(
        rows.length > 0
          ? `UPDATE ${table} SET statement = ${text} ${where(step)}`
          : `INSERT INTO ${table} (id, step, direction, state, format, checksum, statement)
             VALUES (${literal(id)}, ${-step}, '${direction}', 'done', ${STATE_FORMAT}, '', ${text})`,
      );
      states.set(step, state);
    },
    async clear(step) {
      if (states.delete(step)) await connection.query(`DELETE FROM ${table} ${where(step)}`);
    },
  };
}
