import type { Dialect } from '../../../dialects/dialect';
import { applyEdits, type Edit } from '../../../loader/compile/syntax-tree';
import { bare, tokenize } from '../../../sql/tokens';
import { UsageError } from '../../../support/errors';
import { perEngine } from '../vocabulary';

/** A view cannot have parameters, so each `:name` and `:...list` of a query builder gives way to its value. */
export function withValues(sql: string, parameters: Readonly<Record<string, unknown>>, dialect: Dialect): string {
  const edits = tokenize(sql, dialect.capabilities.quoting).flatMap((token): Edit[] => {
    const match = bare(token) === ':' ? /^:(\.\.\.)?([\w.]+)/.exec(sql.slice(token.start)) : null;
    const [written = '', spread, name = ''] = match ?? [];
    if (!match || !Object.hasOwn(parameters, name)) return [];
    const value = parameters[name];
    const values = spread && Array.isArray(value) ? value : [value];
    if (values.length === 0 || values.includes(undefined)) throw new UsageError(`parameter ${written} has no value.`);
    return [[token.start, token.start + written.length, values.map((each) => literalOf(each, dialect)).join(', ')]];
  });
  return applyEdits(sql, edits);
}

/** What the driver would send. */
function literalOf(value: unknown, dialect: Dialect): string {
  if (value === null) return 'NULL';
  if (typeof value === 'function') return String(value());
  if (typeof value === 'string') return dialect.quoteText(value);
  if (value instanceof Date) return dialect.quoteDate(value);
  if (Buffer.isBuffer(value)) {
    return perEngine(dialect, `decode('${value.toString('hex')}', 'hex')`, `X'${value.toString('hex')}'`);
  }
  if (Array.isArray(value)) {
    if (perEngine(dialect, false, true)) return value.map((each) => literalOf(each, dialect)).join(', ');
    return dialect.quoteText(arrayText(value));
  }
  if (typeof value === 'object') return dialect.quoteText(JSON.stringify(value));
  // After a minus, another would start a comment.
  return String(value).startsWith('-') ? `(${value})` : String(value);
}

function arrayText(value: unknown): string {
  if (Array.isArray(value)) return `{${value.map(arrayText).join(',')}}`;
  if (value === null || value === undefined) return 'NULL';
  const text = value instanceof Date ? value.toISOString() : typeof value === 'object' ? JSON.stringify(value) : value;
  return `"${String(text).replace(/["\\]/g, '\\$&')}"`;
}
