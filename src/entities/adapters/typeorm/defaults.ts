import { types } from 'node:util';
import { tokenize } from '../../../sql/tokens';
import type { DefaultDraft, Origin } from '../../draft';
import { rawDefault } from '../raw-default';
import type { Column, Context } from './context';

/** PostgreSQL keeps a quoted number of these types in other words than a bare one, and TypeORM compares the words. */
const KEEPS_QUOTES = /^(?:smallint|bigint|numeric|real|double precision)$/;

export function defaultOf(column: Column, origin: Origin, subject: string, context: Context): DefaultDraft | undefined {
  const { source, isPostgres, dialect, report } = context;
  const [value, type]: [unknown, string] = [column.default, source.driver.normalizeType(column)];
  if (/^(?:timestamp|datetime|date)\b/.test(type) && isFrozenClock(value)) {
    const fault = 'TypeORM would freeze this default at the time of the migration. The column gets the current time.';
    report.warn(origin, `${subject}: ${fault} Write \`default: () => 'CURRENT_TIMESTAMP'\`.`);
    return { kind: 'sql', sql: isPostgres ? 'now()' : 'CURRENT_TIMESTAMP' };
  }
  if (typeof value === 'object') {
    const isText = /text$|char/.test(type) && !column.isArray && value !== null;
    return { kind: 'value', value: isText ? JSON.stringify(value) : value };
  }
  const sql = source.driver.normalizeDefault(column)?.toString();
  if (sql === undefined) return undefined;
  const [token, more] = tokenize(sql, dialect.capabilities.quoting);
  if (token?.kind === 'string' && !more) {
    const keepsQuotes = isPostgres && !column.isArray && KEEPS_QUOTES.test(type);
    return keepsQuotes ? { kind: 'sql', sql } : { kind: 'value', value: token.value };
  }
  if (typeof value !== 'function') return { kind: 'value', value };
  return isPostgres ? { kind: 'sql', sql } : rawDefault(sql);
}

/** `new Date()`, which would be a change on every run, or `'now()'` as a string, which the server reads once. */
function isFrozenClock(value: unknown): boolean {
  if (typeof value === 'string' && /^now(?:\(\))?$/i.test(value)) return true;
  const age =
    Date.now() - (types.isDate(value) ? value.getTime() : typeof value === 'string' ? Date.parse(value) : NaN);
  return age >= 0 && age <= process.uptime() * 1000;
}
