// The whole mode is set, so that a migration means the same on every server. NO_ZERO_DATE and NO_ZERO_IN_DATE are left
// out because existing tables have zero dates as defaults, and could not be altered. Without NO_AUTO_VALUE_ON_ZERO,
// rebuilding a table would renumber a row whose key is 0.
const SQL_MODE = 'STRICT_ALL_TABLES,ERROR_FOR_DIVISION_BY_ZERO,NO_ENGINE_SUBSTITUTION,NO_AUTO_VALUE_ON_ZERO';

/** What every session starts with, and returns to after a migration that may have changed it. */
export const SESSION_SETTINGS = `SET NAMES utf8mb4, sql_mode = '${SQL_MODE}', autocommit = 1, foreign_key_checks = 1, unique_checks = 1, sql_safe_updates = 0, sql_quote_show_create = 1`;
