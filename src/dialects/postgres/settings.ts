import type { SettingsScope, StepSettings } from '../shared/running/runtime';
import { quoteText } from './quote';

// Every setting that can change a result or stop a run. The search path is in search-path.ts.

/** Ours, in every session and script. Each is the server's own default, but for the encoding. */
const OURS = {
  // Migration files are in UTF-8.
  client_encoding: 'UTF8',
  // At a higher level, a guard reads from a snapshot that is older than its lock.
  default_transaction_isolation: 'read committed',
  // Off, a backslash in a string escapes what follows it.
  standard_conforming_strings: 'on',
  // Below 1, a float loses digits when it becomes text.
  extra_float_digits: '1',
  // How bytes are spelt as text, and in XML.
  bytea_output: 'hex',
  xmlbinary: 'base64',
  // `document` refuses text that is a fragment of XML.
  xmloption: 'content',
  // Off, NULL in an array literal is a word.
  array_nulls: 'on',
  // On, `= NULL` is stored in checks and views as `IS NULL`.
  transform_null_equals: 'off',
  // Changes how the server writes names, for us and in `format`.
  quote_all_identifiers: 'off',
  // Above 0, a GIN index returns a sample of the rows that match.
  gin_fuzzy_search_limit: '0',
  // On, an error that we would retry ends the session.
  exit_on_error: 'off',
  // Would end the session while the code of `m.run` works.
  idle_in_transaction_session_timeout: '0',
};

/** Ours too, from the version that has them. Both end the session, and with it the lock. */
const NEWER = [
  { since: 140_000, settings: { idle_session_timeout: '0' } },
  { since: 170_000, settings: { transaction_timeout: '0' } },
];

// The account's, since they change what a statement means. A generated step states those that it depends on.

/** A query that a policy would filter fails instead. */
export const EVERY_ROW: StepSettings = { row_security: 'off' };

/** Decides which moment a time without a zone is, and how a moment reads as text or as a date. */
export const IN_UTC: StepSettings = { TimeZone: 'UTC' };

/** Decides which part of `01/02/03` is the month, and how a date reads as text. */
export const ISO_DATES: StepSettings = { DateStyle: 'ISO, MDY' };

/** Decides how far a leading minus reaches, and how an interval reads as text. */
export const USUAL_INTERVALS: StepSettings = { IntervalStyle: 'postgres' };

// The account's, always:
// - lc_monetary, lc_numeric, lc_time, timezone_abbreviations, default_text_search_config: they say what the application's
//   own values mean. The scale of `money` is in lc_monetary alone.
// - statement_timeout, default_transaction_read_only, restrict_nonsystem_relation_kind, temp_file_limit: an
//   administrator's limits. They stop a run with nothing lost.
// - default_tablespace, default_table_access_method, default_toast_compression, synchronous_commit: where and how safely
//   rows are kept, which changes no value.
// - session_replication_role, event_triggers, lo_compat_privileges: only a superuser may set them.
// - check_function_bodies: off, it only accepts more.
// lock_timeout comes from the config.

/** For a server of any version. */
export const SESSION_SETTINGS = assignments(OURS, 'SET').join(';\n');

/** Has the rest of a transaction read literals as a generated step does. */
export const AS_STATED = assignments({ ...IN_UTC, ...ISO_DATES, ...USUAL_INTERVALS }, 'SET LOCAL').join('; ');

/** `version` is as `server_version_num`. */
export function settingsOf(version: number, verb: 'SET' | 'SET LOCAL'): string[] {
  const known = NEWER.filter(({ since }) => version >= since).map(({ settings }) => settings);
  return [OURS, ...known].flatMap((settings) => assignments(settings, verb));
}

function assignments(settings: object, verb: string): string[] {
  return Object.entries(settings).map(([name, value]) => `${verb} ${name} = '${value}'`);
}

// RESET would also undo what an earlier step has set, so the old values wait in settings of our own.
export function scopeOf(settings: StepSettings): SettingsScope {
  const set = (name: string, value: string): string => `set_config('${name}', ${value}, false)`;
  const entries = Object.entries(settings);
  const made = entries.flatMap(([name, value]) => [
    set(`orm_cli.${name}`, `current_setting('${name}', true)`),
    set(name, quoteText(String(value))),
  ]);
  const restored = entries.map(([name]) => set(name, `current_setting('orm_cli.${name}')`));
  return { enter: `SELECT ${made.join(', ')}`, leave: `SELECT ${restored.join(', ')}` };
}
