import { Cursor } from '../../../sql/cursor';
import { isBlock, readStatements } from '../../../sql/read-statements';
import type { Statement } from '../../../sql/statement';
import type { StatementKind } from '../../shared/running/runtime';

const GLOBAL = ['global', 'persist', 'persist_only'].flatMap((scope) => [`set ${scope}`, `set @ @ ${scope}`]);

/** By the first words. Whatever is not here commits by itself. */
const KINDS: readonly (readonly [kind: StatementKind, phrases: readonly string[]])[] = [
  ['call', ['call', 'execute', 'set statement']],
  ['transactional', ['rollback to', 'rollback work to', 'savepoint', 'release', 'create temporary', 'drop temporary']],
  ['control', ['begin', 'start transaction', 'commit', 'rollback', 'xa']],
  ['control', ['lock table', 'lock tables', 'unlock table', 'unlock tables']],
  ['standalone', ['set password', 'set default role', ...GLOBAL]],
  ['session', ['set', 'use', 'prepare', 'deallocate prepare', 'drop prepare']],
  ['read', ['select', 'show', 'describe', 'explain', 'table', 'values']],
  ['transactional', ['insert', 'update', 'delete', 'replace', 'with', 'do', 'load']],
];

const AUTOCOMMIT = ['autocommit', 'session autocommit', '@ @ autocommit', '@ @ session . autocommit'];
const HARMLESS = new Set<StatementKind>(['session', 'read', 'transactional']);

export function classify(sql: string): StatementKind {
  // Nearly every step is like this, and a large deploy has thousands.
  if (/^\s*(create|alter|drop) table\s/i.test(sql) && !sql.includes(';')) return 'standalone';
  const kinds = readStatements(sql, 'mysql').map(kindOf);
  const [first = 'read'] = kinds;
  if (kinds.length <= 1 || first === 'call') return first;
  if (!kinds.every((kind) => HARMLESS.has(kind))) return 'script';
  return kinds.every((kind) => kind === first) ? first : 'transactional';
}

function kindOf(statement: Statement): StatementKind {
  if (isBlock(statement)) return 'call';
  const cursor = new Cursor(statement.tokens);
  cursor.takeAll('(');
  const [kind = 'standalone'] = KINDS.find(([, phrases]) => cursor.sees(...phrases)) ?? [];
  return kind !== 'call' && setsAutocommit(statement) ? 'control' : kind;
}

function setsAutocommit({ verb, rest }: Statement): boolean {
  return verb === 'set' && new Cursor(rest).split(',').some((item) => new Cursor(item).sees(...AUTOCOMMIT));
}
