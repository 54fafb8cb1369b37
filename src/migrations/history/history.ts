import type { Connection } from '../../dialects/shared/connection/connection';
import type { Runtime, HistoryTables } from '../../dialects/shared/running/runtime';
import { DatabaseError } from '../../support/errors';
import type { Direction, RunnableMigration } from '../files/step';
import { DamagedTableError, lostTableError } from './damage';
import { readHistory } from './read-history';
import { HISTORY_FORMAT, type AppliedRecord, type HistoryState, type JournalEntry } from './records';
import { statesInJournal, type StepStates } from './step-states';

type Recorded = Pick<RunnableMigration, 'id' | 'checksum' | 'sourceHash'>;
type Key = Pick<JournalEntry, 'id' | 'step'>;

export interface Opening {
  /** The caller records every migration that the database has had, so the table of them may be gone. */
  readonly adopting?: boolean;
  /** The caller drops the tables, so damage to them is no obstacle. What cannot be read counts as empty. */
  readonly discarding?: boolean;
}

/** What running a step writes down. */
export interface Journal {
  start(entry: Omit<JournalEntry, 'state'>): Promise<void>;
  /** Marks the entry done, with this checksum and these values. */
  finish(entry: Pick<JournalEntry, 'id' | 'step' | 'checksum' | 'sessionValues'>): Promise<void>;
  /** The step left no trace. */
  discard(entry: Key): Promise<void>;
  /** The catalog can no longer tell whether the step ran. */
  distrust(entry: Key): Promise<void>;
  has(entry: Key): Promise<boolean>;
  states(id: string, direction: Direction, found?: ReadonlyMap<number, unknown>): StepStates;
}

/** The two tables. Methods that return SQL leave it to the caller to commit it together with the work. */
export class History {
  private ordinal: number;

  private constructor(
    private readonly connection: Connection,
    private readonly runtime: Runtime,
    readonly tables: HistoryTables,
    /** As it was when it was opened. */
    readonly state: HistoryState,
  ) {
    this.ordinal = state.applied.at(-1)?.ordinal ?? 0;
  }

  static async open(
    connection: Connection,
    runtime: Runtime,
    { adopting, discarding }: Opening = {},
  ): Promise<History> {
    const look = async (): Promise<History> => {
      const tables = await runtime.findHistory();
      const state = await readHistory(connection, tables).catch((error: unknown) => {
        if (discarding && error instanceof DamagedTableError) return { applied: [], unfinished: [] };
        throw error;
      });
      return new History(connection, runtime, tables, state);
    };
    const first = await look();
    if (!first.damage || discarding || (adopting && !first.tables.applied.exists)) return first;
    // A reader holds no lock, so a first run may have been making the tables just then.
    const second = await look();
    if (second.damage) throw second.damage;
    return second;
  }

  /** For a run that writes nothing, and plans as if these were applied. */
  assuming(applied: readonly AppliedRecord[]): History {
    return new History(this.connection, this.runtime, this.tables, { ...this.state, applied });
  }

  get damage(): Error | undefined {
    return lostTableError(this.tables, this.state.applied.length);
  }

  /** To be called once, under the lock, before anything is written. */
  async prepare(): Promise<void> {
    await this.runtime.prepare();
    for (const { name, exists, creation } of [this.tables.applied, this.tables.journal]) {
      if (exists) continue;
      await this.connection.query(creation).catch((error: unknown) => {
        if (!(error instanceof DatabaseError)) throw error;
        const hint = this.runtime.advice(error) ?? error.hint;
        throw new DatabaseError(`cannot create the history table ${name}: ${error.message}`, error.server, { hint });
      });
    }
  }

  insertion({ id, checksum, sourceHash }: Recorded): string {
    const values = [id, checksum, sourceHash].map((value) => this.literal(value)).join(', ');
    return `INSERT INTO ${this.tables.applied.name} (id, checksum, source_hash, ordinal, applied_at, format)
      VALUES (${values}, ${++this.ordinal}, ${this.tables.now}, ${HISTORY_FORMAT})`;
  }

  /** `former` is the id that the row has now. */
  update({ id, checksum, sourceHash }: Recorded, former = id): string {
    const values = `id = ${this.literal(id)}, checksum = ${this.literal(checksum)}, source_hash = ${this.literal(sourceHash)}`;
    return `UPDATE ${this.tables.applied.name} SET ${values} WHERE id = ${this.literal(former)}`;
  }

  moveToEnd(id: string): string {
    return `UPDATE ${this.tables.applied.name} SET ordinal = ${++this.ordinal} WHERE id = ${this.literal(id)}`;
  }

  deletion(id: string): string {
    return `DELETE FROM ${this.tables.applied.name} WHERE id = ${this.literal(id)}`;
  }

  journalDeletion(id: string): string {
    return `DELETE FROM ${this.tables.journal.name} WHERE id = ${this.literal(id)}`;
  }

  /** Runs the statements in one transaction. */
  async commit(statements: readonly string[]): Promise<void> {
    try {
      await this.connection.query([this.runtime.begin, ...statements, 'COMMIT'].join(';\n'));
    } catch (error) {
      await this.connection.query('ROLLBACK').catch(() => undefined);
      throw error;
    }
  }

  get journal(): Journal {
    const table = this.tables.journal.name;
    const query = async (sql: string): Promise<void> => void (await this.connection.query(sql));
    const where = ({ id, step }: Key): string => `WHERE id = ${this.literal(id)} AND step = ${step}`;
    return {
      start: ({ id, step, direction, statement, checksum, fingerprint, sessionValues }) => {
        const texts = [id, direction, 'started', statement, checksum, fingerprint, sessionValues];
        return query(`INSERT INTO ${table} (step, format, id, direction, state, statement, checksum, fingerprint, session_values)
          VALUES (${step}, ${HISTORY_FORMAT}, ${texts.map((text) => this.literal(text)).join(', ')})`);
      },
      finish: (entry) =>
        query(`UPDATE ${table} SET state = 'done', checksum = ${this.literal(entry.checksum)},
          session_values = ${this.literal(entry.sessionValues)} ${where(entry)}`),
      discard: (entry) => query(`DELETE FROM ${table} ${where(entry)} AND state = 'started'`),
      distrust: (entry) => query(`UPDATE ${table} SET fingerprint = NULL ${where(entry)}`),
      has: async (entry) => (await this.connection.query(`SELECT 1 FROM ${table} ${where(entry)}`)).length > 0,
      states: (id, direction, found) => statesInJournal(this.connection, this.runtime, table, { id, direction, found }),
    };
  }

  private literal(text: string | undefined): string {
    return text === undefined ? 'NULL' : this.runtime.literal(text);
  }
}
