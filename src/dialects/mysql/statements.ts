import { tokenize, type SqlToken } from '../../ingot/sql-text';
import type { StatementKind } from '../running';
import { statementHeads } from '../statement-heads';

const KINDS: readonly (readonly [head: RegExp, kind: StatementKind])[] = [
  [/^(call|execute|set statement|begin not atomic|if|case|loop|while|repeat|for)\b/, 'call'],
  [/^(begin|start transaction|commit|rollback(?!( work)? to )|xa|(un)?lock tables?)\b/, 'control'],
  [/^set (.* , )?(session |@ @ (session \. )?)?autocommit\b/, 'control'],
  [/^set (password|default role|(@ @ )?(global|persist|persist_only))\b/, 'standalone'],
  [/^(set|use|prepare|(deallocate|drop) prepare)\b/, 'session'],
  [/^(\( )*(select|show|describe|explain|table|values)\b/, 'read'],
  [
    /^(insert|update|delete|replace|with|do|load|savepoint|rollback|release|(create|drop) temporary)\b/,
    'transactional',
  ],
];

const STORED_PROGRAM = /^(create|alter) ((?!table |view |index )\S+ )*?(trigger|procedure|function|event|package) /;
const HARMLESS = new Set<StatementKind>(['session', 'read', 'transactional']);

/** The server runs what a versioned comment holds, so it counts as SQL here. */
export function unwrap(sql: string): string {
  return sql.replace(/\/\*M?!\d*([^]*?)\*\//g, ' $1 ');
}

export function classify(sql: string): StatementKind {
  // Nearly every step is like this, and a large deploy has thousands.
  if (/^\s*(create|alter|drop) table\s/i.test(sql) && !sql.includes(';')) return 'standalone';
  return classifyTokens(tokenize(unwrap(sql), 'mysql'));
}

export function classifyTokens(tokens: readonly SqlToken[]): StatementKind {
  const heads = statementHeads(tokens);
  const kinds = heads.map((head) => KINDS.find(([pattern]) => pattern.test(head))?.[1] ?? 'standalone');
  const [first = 'read'] = kinds;
  if (kinds.length <= 1 || first === 'call') return first;
  // The semicolons of a stored program's body end no statement.
  if (STORED_PROGRAM.test(heads[0] ?? '') && /^(end|until)\b/.test(heads.at(-1) ?? '')) return 'standalone';
  if (!kinds.every((kind) => HARMLESS.has(kind))) return 'script';
  return kinds.every((kind) => kind === first) ? first : 'transactional';
}
