import { Cursor } from '../../../sql/cursor';
import { openingOf, type Statement } from '../../../sql/statement';
import { bare, isName, textOf, tokenize, type SqlToken } from '../../../sql/tokens';
import type { Subject } from '../../shared/carrying/carrier';
import { quoteName } from '../quote';

export interface NamedSubject extends Subject {
  /** The parts of its name. Of a table's member, the one part. */
  readonly name: readonly string[];
  /** Quoted: the table that it is on, or the view itself. */
  readonly relation: string;
  /** As `COMMENT ON` names it, but for a routine. */
  readonly title: string;
  /** Of a routine: the types that tell it from its overloads, where they are spelt out. */
  readonly types?: readonly (string | undefined)[];
}

/** No parameter may be called so, and each can start a type of several words. */
const TYPE_STARTS = [
  'double precision',
  'character',
  'char',
  'nchar',
  'national',
  'bit',
  'time',
  'timestamp',
  'interval',
];

export function subjectOf(sql: string): NamedSubject | undefined {
  const statement = openingOf(sql, 'standard');
  const { verb, kind, name, rest, modifiers } = statement;
  const cursor = new Cursor(rest);
  if (verb === 'update') return rowsOf(cursor);
  if (verb === 'do') return updateInBlock(rest[0]?.value ?? '');
  if (verb === 'alter' && kind === 'table') return memberOf(statement);
  // A replaced object keeps what hangs on it.
  if ((verb !== 'create' && verb !== 'drop') || modifiers.includes('or replace')) return undefined;

  const parts = name.map(({ value }) => value);
  const own = {
    action: verb,
    name: parts,
    relation: quoted(name),
    title: `${kind.toUpperCase()} ${quoted(name)}`,
  } as const;
  if (kind === 'view' || kind === 'materialized view') return { ...own, kind: 'view' };
  if (kind === 'type' || kind === 'domain') return { ...own, kind: 'type' };
  if (kind === 'function' || kind === 'procedure')
    return { ...own, kind: 'routine', types: cursor.sees('(') ? typesOf(cursor.skip().slice(1, -1), sql) : undefined };
  if (kind !== 'trigger' && kind !== 'policy' && kind !== 'index') return undefined;
  const table = cursor.seek('on only', 'on') ? cursor.name() : [];
  if (kind !== 'index') return { ...own, kind, relation: quoted(table), title: `${own.title} ON ${quoted(table)}` };
  return { ...own, kind, relation: quoted(table), title: `INDEX ${quoted([...table.slice(0, -1), ...name])}` };
}

function rowsOf(cursor: Cursor): NamedSubject {
  cursor.take('only');
  const relation = quoted(cursor.name());
  return { kind: 'rows', action: 'restate', name: [], relation, title: `TABLE ${relation}` };
}

function updateInBlock(body: string): NamedSubject | undefined {
  const cursor = new Cursor(tokenize(body, 'standard'));
  return cursor.seek('; update', 'begin update') ? rowsOf(cursor) : undefined;
}

function memberOf({ name: table, rest }: Statement): NamedSubject | undefined {
  const cursor = new Cursor(rest);
  const phrase = cursor.take('drop column', 'add column', 'drop constraint', 'add constraint');
  cursor.take('if exists', 'if not exists');
  const name = cursor.name();
  if (phrase === undefined) return undefined;
  const relation = quoted(table);
  const action = phrase.startsWith('add') ? 'create' : cursor.sees(', add column') ? 'restate' : 'drop';
  const member = { action, name: name.map(({ value }) => value), relation } as const;
  return phrase.endsWith('column')
    ? { ...member, kind: 'column', title: `COLUMN ${relation}.${quoted(name)}` }
    : { ...member, kind: 'constraint', title: `CONSTRAINT ${quoted(name)} ON ${relation}` };
}

function typesOf(parameters: readonly SqlToken[], sql: string): (string | undefined)[] {
  const modes = ['in out', 'inout', 'in', 'out', 'variadic'];
  return new Cursor(parameters).split(',').flatMap((tokens) => {
    const cursor = new Cursor(new Cursor(tokens).until('=', 'default'));
    const given = cursor.takeAll(...modes);
    const second = cursor.peek(1);
    if (second && isName(second) && bare(second) !== 'array' && !cursor.sees(...TYPE_STARTS)) cursor.next();
    if ([...given, ...cursor.takeAll(...modes)].includes('out')) return [];
    return [cursor.rest.some((token) => bare(token) === '%') ? undefined : textOf(cursor.rest, sql)];
  });
}

function quoted(name: readonly SqlToken[]): string {
  return name.map(({ value }) => quoteName(value)).join('.');
}
