import type { Connection } from '../../dialects/connection';
import type { HistoryTable, HistoryTables } from '../../dialects/running';
import { groupBy } from '../../support/collections';
import { DatabaseError, HistoryError } from '../../support/errors';
import { HISTORY_FORMAT, type AppliedRecord, type HistoryState, type JournalEntry, type Unfinished } from './records';

/** SQLSTATE for an unknown column, on either family of engines. */
const UNKNOWN_COLUMN = new Set(['42703', '42S22']);

type AppliedRow = Omit<AppliedRecord, 'sourceHash' | 'appliedAt'> & { source_hash: string | null; applied_at: string };
type JournalRow = Omit<JournalEntry, 'fingerprint' | 'sessionValues'> &
  Record<'fingerprint' | 'session_values', string | null>;

/** Writes nothing. A database without the tables has an empty history. */
export async function readHistory(connection: Connection, tables: HistoryTables): Promise<HistoryState> {
  const appliedColumns = `id, ordinal, checksum, source_hash, ${tables.appliedAt} AS applied_at`;
  const applied = await readRows<AppliedRow>(connection, tables.applied, appliedColumns, 'ordinal');
  const journalColumns = 'id, step, direction, state, statement, checksum, fingerprint, session_values';
  const journal = await readRows<JournalRow>(connection, tables.journal, journalColumns, 'id, step');
  const entries = journal.map(({ fingerprint, session_values, ...row }) => {
    return { ...row, fingerprint: fingerprint ?? undefined, sessionValues: session_values ?? undefined };
  });
  return {
    applied: applied.map(({ id, ordinal, checksum, source_hash, applied_at }) => {
      return { id, ordinal, checksum, sourceHash: source_hash ?? undefined, appliedAt: applied_at };
    }),
    unfinished: [...groupBy(entries, ({ id }) => id)].map(([id, steps]) => unfinishedOf(id, steps)),
  };
}

function unfinishedOf(id: string, entries: readonly JournalEntry[]): Unfinished {
  return {
    id,
    direction: entries[0]?.direction ?? 'up',
    done: entries.filter(({ state }) => state === 'done'),
    inDoubt: entries.find(({ state }) => state === 'started'),
  };
}

async function readRows<Row>(
  connection: Connection,
  table: HistoryTable,
  columns: string,
  order: string,
): Promise<Row[]> {
  if (!table.exists) return [];
  const read = async <Found>(sql: string): Promise<Found[] | undefined> => {
    try {
      const rows = await connection.query<Found & { format: number }>(sql);
      for (const { format } of rows) if (format > HISTORY_FORMAT) throw tooNew(table, format);
      return rows;
    } catch (error) {
      if (error instanceof DatabaseError && UNKNOWN_COLUMN.has(error.server.sqlState ?? '')) return undefined;
      throw error;
    }
  };
  const rows = await read<Row>(`SELECT ${columns}, format FROM ${table.name} ORDER BY ${order}`);
  if (rows !== undefined) return rows;
  // A later format may have other columns.
  await read(`SELECT format FROM ${table.name}`);
  throw new HistoryError(`the table ${table.name} is not one of orm-cli's: it has other columns.`, {
    hint: 'Set "migrationTable" in the config to a name that is free.',
  });
}

function tooNew({ name }: HistoryTable, format: number): HistoryError {
  return new HistoryError(`${name} is in format ${format}, and this orm-cli reads up to ${HISTORY_FORMAT}.`, {
    hint: 'Upgrade orm-cli.',
  });
}
