import { DatabaseError } from '../../support/errors';
import type { Connection } from '../shared/connection/connection';
import type { SettingsScope, StepSettings } from '../shared/running/runtime';
import { literal } from './running/literal';

// Every setting that can change a result or stop a run.

/** Ours, in every session and script. Any account may set them on any server. */
const OURS = {
  // The whole mode is set. NO_ZERO_DATE and NO_ZERO_IN_DATE are left out because existing tables have zero dates as
  // defaults, and could not be altered. Without NO_AUTO_VALUE_ON_ZERO, rebuilding a table would renumber a key of 0.
  sql_mode: "'STRICT_ALL_TABLES,ERROR_FOR_DIVISION_BY_ZERO,NO_ENGINE_SUBSTITUTION,NO_AUTO_VALUE_ON_ZERO'",
  // Off, a journal entry would not outlive a crash.
  autocommit: 1,
  // Otherwise COMMIT begins another transaction, or ends the session.
  completion_type: "'NO_CHAIN'",
  // Off, rows that break a key get in.
  foreign_key_checks: 1,
  unique_checks: 1,
  // Other engines accept a foreign key and ignore it, and cannot roll back.
  default_storage_engine: "'InnoDB'",
  // Cuts what a SELECT returns: the history, the catalog, a guard's row.
  sql_select_limit: '18446744073709551615',
  // These refuse an UPDATE of all rows, and a query that reads more than max_join_size.
  sql_safe_updates: 0,
  sql_big_selects: 1,
  // On, `IS NULL` finds the row that was inserted last.
  sql_auto_is_null: 0,
  // Cuts the result of GROUP_CONCAT. This is the most that MariaDB takes.
  group_concat_max_len: 1_073_741_824,
  // Drift is judged from SHOW CREATE, and from the note that EXPLAIN leaves.
  sql_quote_show_create: 1,
  sql_notes: 1,
  // Would end the session, and with it the lock, while the code of `m.run` works. This is the servers' default.
  wait_timeout: 28_800,
};

/** Ours too, where the server has them. Each key opens a comment that only such servers read. */
const VERSIONED = {
  '!80000': {
    // Off, a TIMESTAMP column gets a default and an ON UPDATE that nobody wrote.
    explicit_defaults_for_timestamp: 1,
    // On, ALTER TABLE copies the table, and refuses LOCK=NONE.
    old_alter_table: 0,
  },
  'M!100502': {
    // Off, rows that break a check get in.
    check_constraint_checks: 1,
    // On, altering a table that is missing succeeds.
    sql_if_exists: 0,
    // Has a query read the rows of an earlier time.
    system_versioning_asof: 'DEFAULT',
    // As wait_timeout.
    idle_transaction_timeout: 0,
    idle_readonly_transaction_timeout: 0,
    idle_write_transaction_timeout: 0,
  },
  'M!100609': { explicit_defaults_for_timestamp: 1 },
};

/** Ours where the server has them and lets this account set them. */
const IF_ALLOWED = {
  mysql: {
    // These refuse a table without a primary key, or give it one. A key is changed in one statement in any case.
    sql_require_primary_key: 0,
    sql_generate_invisible_primary_key: 0,
  },
  // Copies the table, or refuses a change that needs more than the algorithm which it names.
  mariadb: { alter_algorithm: "'DEFAULT'" },
};

// The account's, since they change what a statement means. A generated step states those that it depends on.

/** A TIMESTAMP is read from text, and written as text, in the session's zone. Named zones may not be loaded. */
export const IN_UTC: StepSettings = { time_zone: '+00:00' };

/** The names of days and months, and the day on which a week starts. */
export const USUAL_CALENDAR: StepSettings = { lc_time_names: 'en_US', default_week_format: 0 };

/** How many decimals a quotient gains. */
export const USUAL_DIVISION: StepSettings = { div_precision_increment: 4 };

// The account's, always:
// - block_encryption_mode, default_regex_flags: they say what the application's own values and patterns mean.
// - max_execution_time, max_statement_time, transaction_read_only, enforce_storage_engine, innodb_strict_mode,
//   system_versioning_alter_history: an administrator's limits. They stop a run with nothing lost.
// - auto_increment_increment, auto_increment_offset, sql_log_bin, binlog_format: replication rests on them.
// - The database's collation, default_collation_for_utf8mb4, default_table_encryption: what a table is meant to inherit.
// lock_wait_timeout comes from the config.

/** What every session starts with, and returns to after a migration that may have changed it. */
export const SESSION_SETTINGS = [
  [
    `SET NAMES utf8mb4, ${assignments(OURS).join(', ')}`,
    ...Object.entries(VERSIONED).map(([since, settings]) => `/*${since} , ${assignments(settings).join(', ')} */`),
  ].join('\n  '),
  // Under READ UNCOMMITTED a guard misses a row whose deletion is rolled back. The variable has two names.
  'SET SESSION TRANSACTION ISOLATION LEVEL REPEATABLE READ',
].join(';\n');

/** Makes the settings that not every account may, and resolves to the assignments that were taken. */
export async function trySettings(connection: Connection): Promise<string[]> {
  const taken: string[] = [];
  for (const assignment of assignments(IF_ALLOWED[connection.dialect.name === 'mariadb' ? 'mariadb' : 'mysql'])) {
    try {
      await connection.query(`SET ${assignment}`);
      taken.push(assignment);
    } catch (error) {
      if (!(error instanceof DatabaseError) || error.server.errno === undefined) throw error;
    }
  }
  return taken;
}

function assignments(settings: object): string[] {
  return Object.entries(settings).map(([name, value]) => `${name} = ${value}`);
}

export function scopeOf(settings: StepSettings): SettingsScope {
  const entries = Object.entries(settings);
  const made = entries.map(
    ([name, value]) =>
      `@orm_cli_${name} = @@${name}, @@SESSION.${name} = ${typeof value === 'string' ? literal(value) : value}`,
  );
  const restored = entries.map(([name]) => `@@SESSION.${name} = @orm_cli_${name}`);
  return { enter: `SET ${made.join(', ')}`, leave: `SET ${restored.join(', ')}` };
}
