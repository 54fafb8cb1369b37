import type { HistoryTable, HistoryTables } from '../../dialects/shared/running/runtime';
import { DatabaseError, HistoryError, MigrationError } from '../../support/errors';

const KEEP_IT = 'Do not empty it, drop it or change "migrationTable": migrations that have run would run again.';

/** SQLSTATE for a table that exists already, on either family of engines, and for a type that does. */
const EXISTS = new Set(['42P07', '42S01', '42710']);

/** The table is ours, but its rows cannot be read. */
export class DamagedTableError extends HistoryError {
  override readonly name = 'HistoryError';
}

export function damagedError({ name }: HistoryTable, fault: string, repair: string): HistoryError {
  return new DamagedTableError(`the history table ${name} is damaged: ${fault}.`, {
    hint: `Restore it from a backup, or ${repair}\n${KEEP_IT}`,
  });
}

export function lostColumnsError(table: HistoryTable, lost: readonly string[]): HistoryError {
  const fault = `it has lost the column${lost.length > 1 ? 's' : ''} ${lost.join(', ')}`;
  return damagedError(table, fault, `add what it lacks. It was made by:\n  ${oneLine(table.creation)};`);
}

export function foreignTableError({ name }: HistoryTable): HistoryError {
  return new HistoryError(`the table ${name} is not one of orm-cli's: it has other columns.`, {
    hint: 'If orm-cli has never migrated this database, set "migrationTable" in the config to a name that is free. If it has, the table is damaged: restore it from a backup.',
  });
}

/** The journal is made directly after the other table, and before any row. */
export function lostTableError({ applied, journal }: HistoryTables, rows: number): HistoryError | undefined {
  if (journal.exists && !applied.exists) {
    return new HistoryError(`the history is damaged: ${applied.name} is gone, while ${journal.name} is there.`, {
      hint: `Restore it from a backup, or make it again:
  ${oneLine(applied.creation)};
Then, before any \`migrate up\`, record each migration that has run with \`orm-cli migrate resolve ID --applied\`, or it runs again.
If the database was emptied on purpose, drop ${journal.name} too.`,
    });
  }
  if (journal.exists || rows === 0) return undefined;
  return new HistoryError(`the history is damaged: ${journal.name} is gone, while ${applied.name} is there.`, {
    hint: `Restore it from a backup. It is empty unless a migration has stopped halfway, whose finished steps would run again without it. If none has, make it again:
  ${oneLine(journal.creation)};`,
  });
}

/** For a run that began with no history. Editing the step, which its own hint suggests, would run all the later ones again. */
export function suspectingLoss(error: unknown, { name }: HistoryTable): unknown {
  if (!(error instanceof MigrationError)) return error;
  const { message, hint, location, cause } = error;
  if (!(cause instanceof DatabaseError && EXISTS.has(cause.server.sqlState ?? ''))) return error;
  return new MigrationError(message, {
    location,
    cause,
    hint: `The history table ${name} had no rows. If this database was migrated before, the history is damaged: restore it from a backup, or record each migration that has run with \`orm-cli migrate resolve ID --applied\`. If it was built in another way, adopt it with \`orm-cli db:baseline\`.
Otherwise: ${hint}`,
  });
}

function oneLine(sql: string): string {
  return sql.replace(/\n\s*/g, ' ');
}
