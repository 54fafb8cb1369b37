import type { Config } from '../../config/config';
import type { Connection } from '../connection';
import type { HistoryTable, HistoryTables } from '../running';
import { quoteQualified, quoteText } from './quote';

const APPLIED = `id text PRIMARY KEY, ordinal integer NOT NULL UNIQUE, checksum text NOT NULL, source_hash text,
  applied_at timestamptz NOT NULL, format smallint NOT NULL`;

const JOURNAL = `id text NOT NULL, step integer NOT NULL, direction text NOT NULL, state text NOT NULL,
  statement text NOT NULL, checksum text NOT NULL, fingerprint text, session_values text, format smallint NOT NULL,
  PRIMARY KEY (id, step)`;

export async function findHistory(connection: Connection, config: Config): Promise<HistoryTables> {
  const journalName = `${config.migrationTable}_journal`;
  const find = (name: string): string => `to_regclass(${quoteText(quoteQualified({ schema: config.schema, name }))})`;
  const schemaOf = (name: string): string =>
    `(SELECT nspname FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace WHERE c.oid = ${find(name)})`;
  const [found] = await connection.query<Record<'applied' | 'journal' | 'current', string | null>>(
    `SELECT ${schemaOf(config.migrationTable)} AS applied, ${schemaOf(journalName)} AS journal, current_schema() AS current`,
  );
  // The history stays where it is, even once a migration has made a schema that comes earlier on the search path.
  const schema = config.schema ?? found?.applied ?? found?.current ?? undefined;
  const table = (bare: string, foundIn: string | null | undefined, columns: string): HistoryTable => {
    const name = quoteQualified({ schema, name: bare });
    return { name, exists: schema !== undefined && foundIn === schema, creation: `CREATE TABLE ${name} (${columns})` };
  };
  return {
    applied: table(config.migrationTable, found?.applied, APPLIED),
    journal: table(journalName, found?.journal, JOURNAL),
    now: 'clock_timestamp()',
    appliedAt: `to_char(applied_at AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS"Z"')`,
  };
}
