import type { Connection } from '../../shared/connection/connection';
import type { DatabaseConfig } from '../../shared/connection/database-config';
import type { HistoryTable, HistoryTables } from '../../shared/running/runtime';
import { quoteQualified, quoteText } from '../quote';

const APPLIED = `id text PRIMARY KEY, ordinal integer NOT NULL UNIQUE, checksum text NOT NULL, source_hash text,
  applied_at timestamptz NOT NULL, format smallint NOT NULL`;

const JOURNAL = `id text NOT NULL, step integer NOT NULL, direction text NOT NULL, state text NOT NULL,
  statement text NOT NULL, checksum text NOT NULL, fingerprint text, session_values text, format smallint NOT NULL,
  PRIMARY KEY (id, step)`;

const DEVELOPMENT = `id text NOT NULL, checksum text NOT NULL, source_hash text NOT NULL, content text NOT NULL,
  PRIMARY KEY (id, checksum)`;

export async function findHistory(
  connection: Connection,
  config: DatabaseConfig,
  schema: string | undefined,
): Promise<HistoryTables> {
  const applied = quoteQualified({ schema, name: config.migrationTable });
  const journal = quoteQualified({ schema, name: `${config.migrationTable}_journal` });
  const development = quoteQualified({ schema, name: `${config.migrationTable}_development` });
  const exists = (name: string): string => `to_regclass(${quoteText(name)}) IS NOT NULL`;
  const [found] = await connection.query<Record<'applied' | 'journal' | 'development', boolean> & { name: string }>(
    `SELECT ${exists(applied)} AS applied, ${exists(journal)} AS journal, ${exists(development)} AS development,
       current_database() AS name`,
  );
  return {
    applied: table(applied, found?.applied, APPLIED),
    journal: table(journal, found?.journal, JOURNAL),
    development: table(development, found?.development, DEVELOPMENT),
    database: found?.name ?? '',
    now: 'clock_timestamp()',
    appliedAt: `to_char(applied_at AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS"Z"')`,
  };
}

function table(name: string, exists: boolean | undefined, columns: string): HistoryTable {
  return { name, exists: exists === true, creation: `CREATE TABLE ${name} (${columns})` };
}
