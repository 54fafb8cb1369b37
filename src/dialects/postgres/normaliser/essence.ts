import { Cursor } from '../../../sql/cursor';
import { listItems } from '../../../sql/expressions';
import { bare, textOf, tokenize } from '../../../sql/tokens';
import { wording } from '../../../sql/wording';

/** What a policy or a domain means: the part that is equal as text, and a query that holds its expressions. */
export interface Essence {
  readonly facts: string;
  readonly query: string;
}

/** The text that follows each of a statement's keywords, up to the next. */
type Clauses = readonly (readonly [keyword: string, text: string])[];

const POLICY_WORDS = ['create policy', 'on', 'as', 'for', 'to', 'using', 'with check'];
const DOMAIN_WORDS = [
  'create domain',
  'alter domain',
  'add',
  'collate',
  'default',
  'constraint',
  'not null',
  'null',
  'check',
  'not valid',
];
const SESSION_ROLES = ['current_role', 'current_user', 'session_user'];

/** Nothing for statements of any other kind or form. */
export function essenceOf(statements: readonly string[]): Essence | undefined {
  const [first = '', ...rest] = statements;
  const policy = clausesOf(first, POLICY_WORDS);
  if (policy[0]?.[0] === 'create policy') return rest.length === 0 ? ofPolicy(new Map(policy)) : undefined;
  const [creation = [], ...additions] = statements.map((sql) => clausesOf(sql, DOMAIN_WORDS));
  const isPlain = creation[0]?.[0] === 'create domain' && additions.every((clauses) => clauses[1]?.[0] === 'add');
  return isPlain ? ofDomain([creation, ...additions].flat()) : undefined;
}

function ofPolicy(clauses: ReadonlyMap<string, string>): Essence | undefined {
  const [table = '', roles = 'public'] = [clauses.get('on'), clauses.get('to')];
  if (Cursor.over(roles, 'standard').seek(...SESSION_ROLES)) return undefined;
  const words = [clauses.get('as') ?? 'permissive', clauses.get('for') ?? 'all', ...listItems(roles, 'standard')];
  const alias = table.slice(tokenize(table, 'standard').at(-1)?.start);
  return {
    facts: words
      .map((word) => wording(word, 'standard'))
      .sort()
      .join(),
    query: `${selecting([clauses.get('using'), clauses.get('with check')])} FROM unnest(NULL::${table}[]) AS ${alias}`,
  };
}

function ofDomain(clauses: Clauses): Essence | undefined {
  const clause = (wanted: string): string | undefined => clauses.find(([keyword]) => keyword === wanted)?.[1];
  const head = clause('create domain') ?? '';
  const cursor = Cursor.over(head, 'standard');
  cursor.name();
  cursor.take('as');
  const type = textOf(cursor.rest, head);
  const checks = clauses.flatMap(([keyword, sql], i) => {
    const [before, name = ''] = clauses[i - 1] ?? [];
    return keyword === 'check' ? { sql, name: before === 'constraint' ? wording(name, 'standard') : '' } : [];
  });
  // The catalog lists the checks by name, and numbers those that had none.
  if (new Set(checks.map(({ name }) => name === '')).size > 1 || clause('default') === '') return undefined;
  const conditions = checks
    .toSorted((one, other) => Number(one.name > other.name) - Number(one.name < other.name))
    .map(({ sql }) => sql);
  return {
    facts: [clause('not null') !== undefined, wording(clause('collate') ?? '', 'standard')].join(),
    query: `${selecting([`(${clause('default') ?? 'NULL'}\n)::${type}`, ...conditions])} FROM (SELECT NULL::${type} AS value OFFSET 0) d`,
  };
}

function selecting(expressions: readonly (string | undefined)[]): string {
  return `SELECT ${expressions.map((sql = 'NULL', i) => `(${sql}\n) AS e${i}`).join(', ')}`;
}

function clausesOf(sql: string, keywords: readonly string[]): Clauses {
  const cursor = new Cursor(tokenize(sql, 'standard').filter((token) => bare(token) !== ';'));
  const clauses: [keyword: string, text: string][] = [];
  for (let keyword; (keyword = cursor.seek(...keywords));)
    clauses.push([keyword, textOf(cursor.until(...keywords), sql)]);
  return clauses;
}
