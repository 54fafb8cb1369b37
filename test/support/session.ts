import { createConnection } from 'mysql2/promise';
import pg from 'pg';
import type { Engine } from './engines';

export type Row = (string | null)[];

export interface Session {
  query(sql: string): Promise<Row[]>;
  close(): Promise<void>;
}

// What a test writes and reads must not depend on how the server was set up.
const POSTGRES_SETTINGS = `
  SET TimeZone = 'UTC'; SET DateStyle = 'ISO, MDY'; SET IntervalStyle = postgres; SET extra_float_digits = 1;
  SET bytea_output = hex; SET standard_conforming_strings = on; SET backslash_quote = safe_encoding;
  SET search_path = "$user", public; SET quote_all_identifiers = off; SET array_nulls = on;
  SET transform_null_equals = off; SET check_function_bodies = on; SET client_encoding = 'UTF8';
  SET xmloption = content; SET timezone_abbreviations = 'Default';
  SET default_transaction_isolation = 'read committed';
  SELECT set_config(name, '0', false) FROM pg_settings WHERE name ~ '^idle_.*timeout$' AND context = 'user'`;

const MYSQL_SETTINGS = `SET
  sql_mode = 'ANSI_QUOTES,STRICT_ALL_TABLES,NO_BACKSLASH_ESCAPES', time_zone = '+00:00', autocommit = 1,
  sql_select_limit = 18446744073709551615, max_join_size = 18446744073709551615, sql_safe_updates = 0,
  completion_type = NO_CHAIN, default_storage_engine = InnoDB, default_tmp_storage_engine = InnoDB,
  explicit_defaults_for_timestamp = 1, group_concat_max_len = 1048576, foreign_key_checks = 1, unique_checks = 1,
  sql_auto_is_null = 0, sql_quote_show_create = 1, auto_increment_increment = 1, auto_increment_offset = 1,
  div_precision_increment = 4, lc_time_names = 'en_US', wait_timeout = 28800
  /*!80030 , show_gipk_in_create_table_and_information_schema = 0 */
  /*M! , check_constraint_checks = 1, idle_transaction_timeout = 0 */`;

const MYSQL_ISOLATION = 'SET SESSION TRANSACTION ISOLATION LEVEL REPEATABLE READ';

/** A session as the server gives it, except that every value comes as text. */
export async function openPlainSession(engine: Engine, url: string): Promise<Session> {
  if (engine === 'postgres') {
    const client = new pg.Client({ connectionString: url, types: { getTypeParser: () => (text) => text } });
    client.on('error', () => {});
    await client.connect();
    return { query: async (text) => (await client.query({ text, rowMode: 'array' })).rows, close: () => client.end() };
  }
  const client = await createConnection({ uri: url, rowsAsArray: true, typeCast: (field) => field.string('utf8') });
  client.on('error', () => {});
  return { query: async (text) => (await client.query(text))[0] as Row[], close: async () => client.destroy() };
}

/** A session that behaves alike on every server, and reads "double quotes" as identifiers on all engines. */
export async function openSession(engine: Engine, url: string): Promise<Session> {
  const session = await openPlainSession(engine, url);
  try {
    for (const sql of engine === 'postgres' ? [POSTGRES_SETTINGS] : [MYSQL_SETTINGS, MYSQL_ISOLATION])
      await session.query(sql);
    return session;
  } catch (error) {
    await session.close();
    throw error;
  }
}

/** Runs statements in a session of their own, and gives the rows of the last. */
export async function runAt(engine: Engine, url: string, ...statements: string[]): Promise<Row[]> {
  const session = await openSession(engine, url);
  try {
    let rows: Row[] = [];
    for (const sql of statements) rows = await session.query(sql);
    return rows;
  } finally {
    await session.close();
  }
}
