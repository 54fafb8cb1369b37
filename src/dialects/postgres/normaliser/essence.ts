import { tokenize } from '../../../sql/tokens';
import { closerOf, isSymbol, listItems, wording } from '../../shared/catalog/catalog-text';

/** What a policy or a domain means: the part that is equal as text, and a query that holds its expressions. */
export interface Essence {
  readonly facts: string;
  readonly query: string;
}

/** The text that follows each of a statement's keywords, up to the next. */
type Clauses = readonly (readonly [keyword: string, text: string])[];

const POLICY_WORDS = /^(?:create policy|on|as|for|to|using|with check)\b/;
const DOMAIN_WORDS = /^(?:create domain|alter domain|add|collate|default|constraint|not null|null|check|not valid)\b/;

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
  if (/\b(?:current_role|current_user|session_user)\b/i.test(roles)) return undefined;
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
  const textOf = (wanted: string): string | undefined => clauses.find(([keyword]) => keyword === wanted)?.[1];
  const head = textOf('create domain') ?? '';
  const tokens = tokenize(head, 'standard');
  const type = head.slice(tokens[isSymbol(tokens[1], '.') ? 3 : 1]?.start).replace(/^as\s/i, '');
  const checks = clauses.flatMap(([keyword, sql], i) => {
    const [before, name = ''] = clauses[i - 1] ?? [];
    return keyword === 'check' ? { sql, name: before === 'constraint' ? wording(name, 'standard') : '' } : [];
  });
  // The catalog lists the checks by name, and numbers those that had none.
  if (new Set(checks.map(({ name }) => name === '')).size > 1 || textOf('default') === '') return undefined;
  const conditions = checks
    .toSorted((one, other) => Number(one.name > other.name) - Number(one.name < other.name))
    .map(({ sql }) => sql);
  return {
    facts: [textOf('not null') !== undefined, wording(textOf('collate') ?? '', 'standard')].join(),
    query: `${selecting([`(${textOf('default') ?? 'NULL'}\n)::${type}`, ...conditions])} FROM (SELECT NULL::${type} AS value OFFSET 0) d`,
  };
}

function selecting(expressions: readonly (string | undefined)[]): string {
  return `SELECT ${expressions.map((sql = 'NULL', i) => `(${sql}\n) AS e${i}`).join(', ')}`;
}

function clausesOf(sql: string, keywords: RegExp): Clauses {
  const tokens = tokenize(sql, 'standard').filter((token) => !isSymbol(token, ';'));
  const clauses: { keyword: string; from?: number; to?: number }[] = [];
  for (let i = 0; i < tokens.length; i++) {
    const ahead = tokens.slice(i, i + 2).map((token) => (token.kind === 'word' ? token.value : '?'));
    const [keyword] = keywords.exec(ahead.join(' ')) ?? [];
    const open = clauses.at(-1);
    if (keyword !== undefined) {
      clauses.push({ keyword });
      if (keyword.includes(' ')) i++;
    } else if (open) {
      open.from ??= tokens[i]?.start;
      if (isSymbol(tokens[i], '(')) i = Math.max(i, closerOf(tokens, i));
      open.to = tokens[i]?.end;
    }
  }
  return clauses.map(({ keyword, from = 0, to = 0 }) => [keyword, sql.slice(from, to)]);
}
