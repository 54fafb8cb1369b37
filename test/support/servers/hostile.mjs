// Settings that someone may have chosen, all at once. Results must equal those on a server with the defaults.

/** Long enough for a busy machine to get from connecting to its first statement. */
const IDLE_SECONDS = 3;

export const HOSTILE_POSTGRES = {
  TimeZone: 'Pacific/Chatham',
  timezone_abbreviations: 'Australia',
  DateStyle: 'SQL, DMY',
  IntervalStyle: 'sql_standard',
  extra_float_digits: '-3',
  bytea_output: 'escape',
  standard_conforming_strings: 'off',
  backslash_quote: 'off',
  array_nulls: 'off',
  transform_null_equals: 'on',
  quote_all_identifiers: 'on',
  xmloption: 'document',
  client_encoding: 'LATIN1',
  check_function_bodies: 'off',
  default_transaction_isolation: 'serializable',
  search_path: 'absent, public, pg_catalog',
  idle_in_transaction_session_timeout: `${IDLE_SECONDS}s`,
  idle_session_timeout: `${IDLE_SECONDS}s`,
};

const MODES =
  'ANSI,NO_BACKSLASH_ESCAPES,HIGH_NOT_PRECEDENCE,PAD_CHAR_TO_FULL_LENGTH,NO_AUTO_VALUE_ON_ZERO,NO_UNSIGNED_SUBTRACTION';

const MYSQL_FAMILY = {
  time_zone: '+12:45',
  lc_time_names: 'de_DE',
  autocommit: 0,
  completion_type: 'CHAIN',
  sql_select_limit: 1,
  sql_safe_updates: 1,
  sql_auto_is_null: 1,
  sql_quote_show_create: 0,
  foreign_key_checks: 0,
  unique_checks: 0,
  default_storage_engine: 'MyISAM',
  default_tmp_storage_engine: 'MEMORY',
  explicit_defaults_for_timestamp: 0,
  group_concat_max_len: 4,
  div_precision_increment: 0,
  wait_timeout: IDLE_SECONDS,
};

export const HOSTILE_MARIADB = {
  ...MYSQL_FAMILY,
  sql_mode: `${MODES},EMPTY_STRING_IS_NULL,SIMULTANEOUS_ASSIGNMENT,TIME_ROUND_FRACTIONAL`,
  tx_isolation: 'READ-UNCOMMITTED',
  check_constraint_checks: 0,
  idle_transaction_timeout: IDLE_SECONDS,
};

export const HOSTILE_MYSQL = {
  ...MYSQL_FAMILY,
  sql_mode: `${MODES},TIME_TRUNCATE_FRACTIONAL`,
  transaction_isolation: 'READ-UNCOMMITTED',
  sql_generate_invisible_primary_key: 1,
};
