import { Cursor } from './cursor';
import type { Quoting } from './quoting';
import { bare, tokenize, type SqlToken } from './tokens';

/** What the first words of a statement say. */
export interface Statement {
  /** Without the closing semicolon. */
  readonly tokens: readonly SqlToken[];
  /** The first keyword, such as `drop`. */
  readonly verb: string;
  /** What it creates, alters, drops, renames or truncates, such as `table` or `materialized view`. Otherwise ''. */
  readonly kind: string;
  /** The phrases around the kind, such as `or replace`, `temporary`, `concurrently` and `if exists`. */
  readonly modifiers: readonly string[];
  /** The parts of the first object's name. */
  readonly name: readonly SqlToken[];
  /** What follows the name, or the verb where there is no kind. */
  readonly rest: readonly SqlToken[];
}

const DEFINING = new Set(['create', 'alter', 'drop', 'rename', 'truncate']);
const BEFORE_KIND = [
  'or replace',
  'global',
  'local',
  'temp',
  'temporary',
  'unlogged',
  'recursive',
  'constraint',
  'unique',
  'fulltext',
  'spatial',
  'vector',
  'online',
  'offline',
  'ignore',
  'sql security definer',
  'sql security invoker',
];
const LONG_KINDS = [
  'materialized view',
  'foreign table',
  'event trigger',
  'package body',
  'text search configuration',
  'text search dictionary',
];
const AFTER_KIND = ['concurrently', 'if exists', 'if not exists', 'only'];

/** What the first words of a text say, however many statements follow. */
export function openingOf(sql: string, quoting: Quoting): Statement {
  return statementOf(tokenize(sql, quoting));
}

export function statementOf(tokens: readonly SqlToken[]): Statement {
  const cursor = new Cursor(tokens);
  cursor.takeAll('(');
  const verb = bare(cursor.next());
  if (!DEFINING.has(verb)) return { tokens, verb, kind: '', modifiers: [], name: [], rest: cursor.rest };

  const modifiers: string[] = [];
  do modifiers.push(...cursor.takeAll(...BEFORE_KIND));
  while (skipAssignment(cursor));
  const kind = kindAt(cursor, verb);
  modifiers.push(...cursor.takeAll(...AFTER_KIND));
  const name = kind === 'index' && cursor.sees('on') ? [] : cursor.name();
  return { tokens, verb, kind, modifiers, name, rest: cursor.rest };
}

function kindAt(cursor: Cursor, verb: string): string {
  if (cursor.take('table', 'tables') || verb === 'truncate') return 'table';
  return cursor.take('aggregate function') ? 'function' : (cursor.take(...LONG_KINDS) ?? bare(cursor.next()));
}

/** MySQL's `ALGORITHM = MERGE` and `DEFINER = app@localhost`. */
function skipAssignment(cursor: Cursor): boolean {
  if (!cursor.take('algorithm =', 'definer =')) return false;
  do if (cursor.name().length === 0) cursor.next();
  while (cursor.take('@', '-'));
  cursor.take('( )');
  return true;
}

/** The last word of the kind that a statement creates, such as `view`, if that outlasts the session. */
export function lastingKindOf({ verb, kind, modifiers }: Statement): string | undefined {
  const isTemporary = modifiers.includes('temp') || modifiers.includes('temporary');
  return verb === 'create' && !isTemporary ? kind.split(' ').at(-1) : undefined;
}

/** A dotted name, as a message would give it. */
export function nameText(name: readonly SqlToken[]): string {
  return name.map(({ value }) => value).join('.');
}
