import type { Runtime, HistoryTables } from '../../dialects/shared/running/runtime';
import type { Direction, RunnableMigration } from '../files/step';
import { HISTORY_FORMAT, type HistoryState, type JournalEntry } from './records';

/** The history's statements for a script, which cannot look at the database that it will meet. None is terminated. */
export class ScriptHistory {
  constructor(
    private readonly tables: HistoryTables,
    private readonly state: HistoryState,
    private readonly literal: Runtime['literal'],
  ) {}

  /** Nothing where the tables have to be there: making one takes a privilege, even where it exists. */
  creation(): string[] {
    if (this.state.applied.length > 0 || this.state.unfinished.length > 0) return [];
    const { applied, journal } = this.tables;
    return [applied, journal].map(({ creation }) => creation.replace('CREATE TABLE', '$& IF NOT EXISTS'));
  }

  /** A query that returns a row unless the history is as it was when the script was written. */
  difference(): string {
    const { applied, unfinished } = this.state;
    const entries = unfinished.flatMap(({ done, inDoubt }) => [...done, ...(inDoubt ? [inDoubt] : [])]);
    const ids = applied.map(({ id }) => this.literal(id));
    const steps = entries.map(
      ({ id, direction, step, state }) => `(${this.literal(id)}, '${direction}', ${step}, '${state}')`,
    );
    const unless = (table: string, key: string, rows: readonly string[]): string =>
      `SELECT 1 FROM ${table}${rows.length === 0 ? '' : ` HAVING COUNT(*) <> ${rows.length} OR COUNT(CASE WHEN ${key} IN (${rows.join(', ')}) THEN 1 END) <> ${rows.length}`}`;
    return [
      unless(this.tables.applied.name, 'id', ids),
      unless(`${this.tables.journal.name} WHERE step > 0`, '(id, direction, step, state)', steps),
    ].join('\n  UNION ALL ');
  }

  record({ id, checksum, sourceHash }: RunnableMigration, direction: Direction): string {
    const { applied, now } = this.tables;
    if (direction === 'down') return `DELETE FROM ${applied.name} WHERE id = ${this.literal(id)}`;
    return `INSERT INTO ${applied.name} (id, ordinal, applied_at, format, checksum, source_hash)
  SELECT ${this.literal(id)}, COALESCE(MAX(ordinal), 0) + 1, ${now}, ${HISTORY_FORMAT},
    '${checksum}', ${sourceHash ? `'${sourceHash}'` : 'NULL'}
  FROM ${applied.name}`;
  }

  /** `values` is an expression. */
  entry({ id, step, direction, state, statement, checksum }: JournalEntry, values: string): string {
    return `INSERT INTO ${this.tables.journal.name} (id, step, direction, state, format, statement, checksum, session_values)
  VALUES (${this.literal(id)}, ${step}, '${direction}', '${state}', ${HISTORY_FORMAT}, ${this.literal(statement)},
    '${checksum}', ${values})`;
  }

  /** Of one step's entry, or of all. */
  journalDeletion(id: string, step?: number): string {
    return `DELETE FROM ${this.tables.journal.name} WHERE id = ${this.literal(id)}${step ? ` AND step = ${step}` : ''}`;
  }
}
