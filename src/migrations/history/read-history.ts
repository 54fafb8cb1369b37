import type { Connection } from '../../dialects/shared/connection/connection';
import type { HistoryTable, HistoryTables } from '../../dialects/shared/running/runtime';
import { groupBy } from '../../support/collections';
import { DatabaseError, HistoryError } from '../../support/errors';
import { damagedError, foreignTableError, lostColumnsError } from './damage';
import {
  HISTORY_FORMAT,
  STATE_FORMAT,
  type AppliedRecord,
  type HistoryState,
  type JournalEntry,
  type Unfinished,
} from './records';

/** SQLSTATE for an unknown column, on either family of engines, and for one of a type that we cannot read. */
const MISFIT = new Set(['42703', '42S22', '42883']);

type AppliedRow = Omit<AppliedRecord, 'sourceHash' | 'appliedAt'> & { source_hash: string | null; applied_at: string };
type JournalRow = Omit<JournalEntry, 'fingerprint' | 'sessionValues'> &
  Record<'fingerprint' | 'session_values', string | null>;

interface Layout {
  /** Each with the test of its values. */
  readonly columns: Readonly<Record<string, (value: unknown, row: Record<string, unknown>) => boolean>>;
  /** The highest that we can read. */
  readonly format: number;
  readonly order: string;
  /** No two rows agree in these. */
  readonly key: readonly string[];
}

const anything = (): boolean => true;
const isText = (value: unknown): boolean => typeof value === 'string' && value !== '';
const isCount = (value: unknown): boolean => Number.isInteger(Number(value)) && Number(value) > 0;

// A checksum is judged where it is compared, so that `migrate resolve` can mend it.
const APPLIED: Layout = {
  columns: {
    id: isText,
    ordinal: isCount,
    checksum: anything,
    source_hash: anything,
    applied_at: anything,
    format: isCount,
  },
  format: HISTORY_FORMAT,
  order: 'ordinal',
  key: ['id'],
};

const JOURNAL: Layout = {
  columns: {
    id: isText,
    step: (value) => isCount(Math.abs(Number(value))),
    direction: (value) => value === 'up' || value === 'down',
    state: (value) => value === 'started' || value === 'done',
    statement: (value, { step }) => typeof value === 'string' && (Number(step) > 0 || parsed(value) !== undefined),
    checksum: anything,
    fingerprint: anything,
    session_values: (value) => value === null || Array.isArray(parsed(String(value))),
    format: isCount,
  },
  format: STATE_FORMAT,
  order: 'id, step',
  key: ['id', 'step'],
};

/** Writes nothing. A database without the tables has an empty history. */
export async function readHistory(connection: Connection, tables: HistoryTables): Promise<HistoryState> {
  const applied = await readRows<AppliedRow>(connection, tables, tables.applied, APPLIED);
  const journal = await readRows<JournalRow>(connection, tables, tables.journal, JOURNAL);
  const entries = journal.map(({ fingerprint, session_values, ...row }) => {
    return { ...row, fingerprint: fingerprint ?? undefined, sessionValues: session_values ?? undefined };
  });
  return {
    applied: applied.map(({ id, ordinal, checksum, source_hash, applied_at }) => {
      return { id, ordinal: Number(ordinal), checksum, sourceHash: source_hash ?? undefined, appliedAt: applied_at };
    }),
    unfinished: [...groupBy(entries, ({ id }) => id)].map(([id, steps]) => unfinishedOf(id, steps)),
  };
}

function unfinishedOf(id: string, entries: readonly JournalEntry[]): Unfinished {
  const states = entries.filter(({ step }) => step < 0);
  return {
    id,
    direction: entries[0]?.direction ?? 'up',
    done: entries.filter(({ step, state }) => step > 0 && state === 'done'),
    inDoubt: entries.find(({ state }) => state === 'started'),
    states: states.length === 0 ? undefined : new Map(states.map(({ step, statement }) => [-step, parsed(statement)])),
  };
}

async function readRows<Row>(
  connection: Connection,
  tables: HistoryTables,
  table: HistoryTable,
  layout: Layout,
): Promise<Row[]> {
  if (!table.exists) return [];
  const read = async (names: readonly string[], rest = ''): Promise<Record<string, unknown>[] | undefined> => {
    const list = names.map((name) => (name === 'applied_at' ? `${tables.appliedAt} AS ${name}` : name));
    try {
      const rows = await connection.query<Record<string, unknown>>(
        `SELECT ${list.join(', ')} FROM ${table.name} ${rest}`,
      );
      for (const { format } of rows)
        if (Number(format) > layout.format) throw tooNew(table, Number(format), layout.format);
      return rows;
    } catch (error) {
      if (error instanceof DatabaseError && MISFIT.has(error.server.sqlState ?? '')) return undefined;
      throw error;
    }
  };
  const names = Object.keys(layout.columns);
  const rows = await read(names, `ORDER BY ${layout.order}`);
  if (rows !== undefined) {
    assertSound(table, layout, rows);
    return rows as Row[];
  }
  // A later format may have other columns.
  await read(['format']);
  const lost: string[] = [];
  for (const name of names) if ((await read([name], 'LIMIT 0')) === undefined) lost.push(name);
  const isOurs = lost.length < names.length / 2 || (tables.applied.exists && tables.journal.exists);
  throw isOurs ? lostColumnsError(table, lost) : foreignTableError(table);
}

function assertSound(table: HistoryTable, { columns, key }: Layout, rows: readonly Record<string, unknown>[]): void {
  const seen = new Set<string>();
  for (const row of rows) {
    const identity = key.map((name) => `${name} ${JSON.stringify(row[name])}`).join(' and ');
    const [bad] = Object.entries(columns).find(([name, isSound]) => !isSound(row[name], row)) ?? [];
    if (bad !== undefined)
      throw damagedError(
        table,
        `the row with ${identity} has ${JSON.stringify(row[bad])} as its ${bad}`,
        'correct that value.',
      );
    if (seen.has(identity)) throw damagedError(table, `two rows have ${identity}`, 'delete one of the two.');
    seen.add(identity);
  }
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function tooNew({ name }: HistoryTable, format: number, known: number): HistoryError {
  return new HistoryError(`${name} is in format ${format}, and this orm-cli reads up to ${known}.`, {
    hint: 'Upgrade orm-cli.',
  });
}
