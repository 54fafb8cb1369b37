import type { SettingsScope, StepSettings } from '../running';
import { quoteText } from './quote';

/** A query that a policy would filter fails instead. */
export const EVERY_ROW: StepSettings = { row_security: 'off' };

/** Decides which moment a time without a zone is, and how a moment reads as text or as a date. */
export const IN_UTC: StepSettings = { TimeZone: 'UTC' };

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
