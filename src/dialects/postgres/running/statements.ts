import { Cursor } from '../../../sql/cursor';
import { readStatements } from '../../../sql/read-statements';
import type { Statement } from '../../../sql/statement';
import { bare, type SqlToken } from '../../../sql/tokens';
import type { StatementKind } from '../../shared/running/runtime';
import { quoteName } from '../quote';

/** A statement that cannot run in a transaction. Names are quoted, but for that of a new index. */
export type Standalone =
  | { readonly kind: 'createIndex'; readonly table: string; readonly index?: string }
  | { readonly kind: 'dropIndex'; readonly index: string }
  | { readonly kind: 'maintenance'; readonly concurrent: boolean };

const MAINTENANCE = new Set(['vacuum', 'reindex', 'cluster']);

export function classify(sql: string): StatementKind {
  // Nearly every step is like this, and a large deploy has thousands.
  if (/^\s*(create|alter|drop|comment|insert|update)\s/i.test(sql) && !/;|concurrently/i.test(sql))
    return 'transactional';
  const statements = readStatements(sql, 'standard');
  if (statements.some(controlsTransaction)) return 'control';
  if (statements.length > 0 && statements.every(setsSession)) return 'session';
  return statements.length === 1 && statements.some(standaloneOf) ? 'standalone' : 'transactional';
}

export function readStandalone(sql: string): Standalone | undefined {
  const [statement] = readStatements(sql, 'standard');
  return statement && standaloneOf(statement);
}

function controlsTransaction({ tokens }: Statement): boolean {
  const cursor = new Cursor(tokens);
  if (cursor.take('rollback')) return !cursor.seek('to');
  return Boolean(cursor.sees('begin', 'start transaction', 'commit', 'end', 'abort', 'prepare transaction'));
}

function setsSession({ tokens }: Statement): boolean {
  const cursor = new Cursor(tokens);
  if (cursor.take('set', 'reset')) return !cursor.sees('local', 'constraints', 'transaction');
  if (!cursor.take('select set_config (', 'select pg_catalog . set_config (')) return false;
  const takesText = (): boolean => cursor.next()?.kind === 'string' && Boolean(cursor.take(','));
  return Boolean(takesText() && takesText() && cursor.take('false )')) && cursor.isDone;
}

function standaloneOf({ verb, kind, modifiers, name, rest }: Statement): Standalone | undefined {
  if (MAINTENANCE.has(verb))
    return { kind: 'maintenance', concurrent: rest.some((token) => bare(token) === 'concurrently') };
  if (kind !== 'index' || !modifiers.includes('concurrently')) return undefined;
  if (verb === 'drop') return { kind: 'dropIndex', index: quoted(name) };
  const cursor = new Cursor(rest);
  cursor.takeAll('on', 'only');
  return { kind: 'createIndex', table: quoted(cursor.name()), index: name[0]?.value };
}

function quoted(name: readonly SqlToken[]): string {
  return name.map(({ value }) => quoteName(value)).join('.');
}
