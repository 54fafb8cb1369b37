import type { SettingsScope, StepSettings } from '../running';
import { literal } from './literal';

// The whole mode is set, so that a migration means the same on every server. NO_ZERO_DATE and NO_ZERO_IN_DATE are left
// out because existing tables have zero dates as defaults, and could not be altered. Without NO_AUTO_VALUE_ON_ZERO,
// rebuilding a table would renumber a row whose key is 0.
const SQL_MODE = 'STRICT_ALL_TABLES,ERROR_FOR_DIVISION_BY_ZERO,NO_ENGINE_SUBSTITUTION,NO_AUTO_VALUE_ON_ZERO';

/** What every session starts with, and returns to after a migration that may have changed it. */
export const SESSION_SETTINGS = `SET NAMES utf8mb4, sql_mode = '${SQL_MODE}', autocommit = 1, foreign_key_checks = 1, unique_checks = 1, sql_safe_updates = 0, sql_quote_show_create = 1`;

/** A TIMESTAMP is read from text, and written as text, in the session's zone. Named zones may not be loaded. */
export const IN_UTC: StepSettings = { time_zone: '+00:00' };

export function scopeOf(settings: StepSettings): SettingsScope {
  const entries = Object.entries(settings);
  const made = entries.map(
    ([name, value]) =>
      `@orm_cli_${name} = @@${name}, @@SESSION.${name} = ${typeof value === 'string' ? literal(value) : value}`,
  );
  const restored = entries.map(([name]) => `@@SESSION.${name} = @orm_cli_${name}`);
  return { enter: `SET ${made.join(', ')}`, leave: `SET ${restored.join(', ')}` };
}
