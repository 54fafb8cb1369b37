import type { Connection } from '../../dialects/connection';
import type { Executor, HistoryTables } from '../../dialects/running';
import type { LoadedMigration } from '../files/step';
import { readHistory } from './read-history';
import { HISTORY_FORMAT, type HistoryState, type JournalEntry } from './records';

type Recorded = Pick<LoadedMigration, 'id' | 'checksum' | 'sourceHash'>;

/** What running a step writes down. */
export interface Journal {
  start(entry: Omit<JournalEntry, 'state'>): Promise<void>;
  /** Marks the entry done, with this checksum. */
  finish(entry: Pick<JournalEntry, 'id' | 'step' | 'checksum'>): Promise<void>;
  /** The step left no trace. */
  discard(entry: Pick<JournalEntry, 'id' | 'step'>): Promise<void>;
  /** The catalog can no longer tell whether the step ran. */
  distrust(entry: Pick<JournalEntry, 'id' | 'step'>): Promise<void>;
  has(entry: Pick<JournalEntry, 'id' | 'step'>): Promise<boolean>;
}

/** The two tables. Methods that return SQL leave it to the caller to commit it together with the work. */
export class History {
  private ordinal: number;

  private constructor(
    private readonly connection: Connection,
    private readonly executor: Executor,
    private readonly tables: HistoryTables,
    /** As it was when it was opened. */
    readonly state: HistoryState,
  ) {
    this.ordinal = state.applied.at(-1)?.ordinal ?? 0;
  }

  static async open(connection: Connection, executor: Executor): Promise<History> {
    const tables = await executor.findHistory();
    return new History(connection, executor, tables, await readHistory(connection, tables));
  }

  /** To be called once, under the lock, before anything is written. */
  async prepare(): Promise<void> {
    await this.executor.prepare();
    for (const { exists, creation } of [this.tables.applied, this.tables.journal]) {
      if (!exists) await this.connection.query(creation);
    }
  }

  insertion({ id, checksum, sourceHash }: Recorded): string {
    const values = [id, checksum, sourceHash].map((value) => this.literal(value)).join(', ');
    return `INSERT INTO ${this.tables.applied.name} (id, checksum, source_hash, ordinal, applied_at, format)
      VALUES (${values}, ${++this.ordinal}, ${this.tables.now}, ${HISTORY_FORMAT})`;
  }

  update({ id, checksum, sourceHash }: Recorded): string {
    const values = `checksum = ${this.literal(checksum)}, source_hash = ${this.literal(sourceHash)}`;
    return `UPDATE ${this.tables.applied.name} SET ${values} WHERE id = ${this.literal(id)}`;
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
      await this.connection.query([this.executor.begin, ...statements, 'COMMIT'].join(';\n'));
    } catch (error) {
      await this.connection.query('ROLLBACK').catch(() => undefined);
      throw error;
    }
  }

  // With parameters, since a step may have changed how the session reads a string.
  get journal(): Journal {
    const table = this.tables.journal.name;
    const query = (parts: TemplateStringsArray, ...params: unknown[]): Promise<unknown[]> => {
      const sql = parts.reduce((text, part, index) => text + this.executor.placeholder(index - 1) + part);
      return this.connection.query(
        sql.replace('journal', () => table),
        params,
      );
    };
    return {
      async start({ id, step, direction, statement, checksum, fingerprint = null }) {
        await query`INSERT INTO journal (id, step, direction, state, statement, checksum, fingerprint, format)
          VALUES (${id}, ${step}, ${direction}, 'started', ${statement}, ${checksum}, ${fingerprint}, ${HISTORY_FORMAT})`;
      },
      async finish({ id, step, checksum }) {
        await query`UPDATE journal SET state = 'done', checksum = ${checksum} WHERE id = ${id} AND step = ${step}`;
      },
      async discard({ id, step }) {
        await query`DELETE FROM journal WHERE id = ${id} AND step = ${step} AND state = 'started'`;
      },
      async distrust({ id, step }) {
        await query`UPDATE journal SET fingerprint = NULL WHERE id = ${id} AND step = ${step}`;
      },
      has: async ({ id, step }) => (await query`SELECT 1 FROM journal WHERE id = ${id} AND step = ${step}`).length > 0,
    };
  }

  private literal(text: string | undefined): string {
    return text === undefined ? 'NULL' : this.executor.quoteText(text);
  }
}
