import { Cursor } from '../../../sql/cursor';
import { openingOf, type Statement } from '../../../sql/statement';
import type { SqlToken } from '../../../sql/tokens';
import type { Subject } from '../../shared/carrying/carrier';
import type { CarryingRules } from '../../shared/carrying/marks';

export interface NamedSubject extends Subject {
  /** What a view or a routine is, or the table of anything else. */
  readonly owner: string;
  /** Before the statement. */
  readonly name: string;
  /** Of a member: the action that defines it, from its name after the statement on. */
  readonly definition?: readonly SqlToken[];
  /** Of a column: the statement takes it out of its indexes and checks. */
  readonly isDropped?: boolean;
}

export const CARRYING: CarryingRules = { kinds: ['view', 'routine', 'trigger', 'index', 'column'], subjectOf };

export function subjectOf(sql: string): NamedSubject | undefined {
  const statement = openingOf(sql, 'mysql');
  const { verb, kind, name, modifiers, rest } = statement;
  if (verb === 'update')
    return { kind: 'rows', action: 'restate', owner: spelt(new Cursor(rest).name(), sql), name: '' };
  if (verb === 'alter' && kind === 'table') return memberOf(statement, sql);
  if (verb !== 'create' && verb !== 'drop') return undefined;
  const own = {
    action: modifiers.includes('or replace') ? 'restate' : verb,
    owner: kind.toUpperCase(),
    name: spelt(name, sql),
  } as const;
  if (kind === 'view' || kind === 'trigger') return { ...own, kind };
  return kind === 'function' || kind === 'procedure' ? { ...own, kind: 'routine' } : undefined;
}

export function named(sql: string): NamedSubject {
  const subject = subjectOf(sql);
  if (subject === undefined) throw new Error(`nothing can be carried for: ${sql}`);
  return subject;
}

/** What a table is called before these statements, which may rename it. */
export function nameBefore(statements: readonly string[], table: string): string {
  return statements.reduceRight((later, sql) => {
    const { verb, name, rest } = openingOf(sql, 'mysql');
    const cursor = new Cursor(rest);
    return verb === 'rename' && cursor.take('to') && spelt(cursor.name(), sql) === later ? spelt(name, sql) : later;
  }, table);
}

function memberOf({ name: table, rest }: Statement, sql: string): NamedSubject | undefined {
  const actions = new Cursor(rest).split(',');
  const after = (...phrases: string[]): SqlToken[] | undefined =>
    actions.map((tokens) => new Cursor(tokens)).find((cursor) => cursor.take(...phrases))?.rest;
  const member = (kind: 'column' | 'index', action: Subject['action'], tokens: SqlToken[]): NamedSubject => ({
    kind,
    action,
    owner: spelt(table, sql),
    name: spelt(tokens.slice(0, 1), sql),
  });
  const [modified, changed] = [after('modify column', 'modify'), after('change column', 'change')];
  const [dropped, added] = [after('drop column'), after('add column')];
  const isDropped = dropped !== undefined;
  if (modified) return { ...member('column', 'restate', modified), definition: modified };
  if (changed) return { ...member('column', 'restate', dropped ?? changed), definition: changed.slice(1), isDropped };
  if (dropped) return { ...member('column', 'drop', dropped), isDropped };
  if (added) return { ...member('column', 'create', added), definition: added };
  const [gone, index] = [
    after('drop index'),
    after(...['', 'unique ', 'fulltext ', 'spatial '].map((sort) => `add ${sort}index`)),
  ];
  return index ? { ...member('index', 'create', index), definition: index } : gone && member('index', 'drop', gone);
}

/** The last part of a name. A table's may depend on its case. */
function spelt(name: readonly SqlToken[], sql: string): string {
  const last = name.at(-1);
  return last?.kind === 'word' ? sql.slice(last.start, last.end) : (last?.value ?? '');
}
