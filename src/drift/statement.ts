import { isSymbol, isWord, wording } from '../dialects/shared/catalog/catalog-text';
import type { Capabilities } from '../ingot/capabilities';
import { isName, type SqlToken, tokenize } from '../sql/tokens';

type Quoting = Capabilities['quoting'];

/** What can be told of a statement without parsing it. Names are in lower case, and without their schema. */
export interface Statement {
  readonly sql: string;
  readonly verb: string;
  readonly wording: string;
  /** Its keywords and names. */
  readonly words: ReadonlySet<string>;
  /** Each name that follows the keyword of a kind of object, in order: `INDEX IF NOT EXISTS by_name`. */
  readonly targets: readonly Target[];
  /** What a `CREATE` makes, if that has a name and lasts. */
  readonly creates?: Target;
  /** The name after its first `ON`. */
  readonly table?: string;
}

export interface Target {
  readonly keyword: string;
  readonly name: string;
  /** The word before the keyword, such as `add` or `drop`. */
  readonly after: string;
}

const KEYWORDS: ReadonlySet<string> = new Set(
  `table view function procedure aggregate sequence type domain extension schema index key trigger constraint column
  policy rule statistics collation event configuration dictionary add alter modify change to`.split(/\s+/),
);
const FILLERS: ReadonlySet<string> = new Set(['if', 'not', 'exists', 'concurrently', 'only']);
const NO_NAMES: ReadonlySet<string> = new Set(['on', 'using', 'authorization']);

const MODIFIERS: ReadonlySet<string> = new Set(
  `create or replace unique unlogged foreign materialized recursive text search constraint fulltext spatial`.split(' '),
);

/** Their work is in their strings. */
const RUNNING_VERBS: ReadonlySet<string> = new Set(['do', 'select', 'call']);

export function readStatement(sql: string, quoting: Quoting): Statement {
  const outer = tokenize(sql, quoting);
  const verb = outer[0]?.value ?? '';
  const tokens = RUNNING_VERBS.has(verb) ? withStringsRead(outer, quoting) : outer;
  return {
    sql,
    verb,
    wording: wording(sql, quoting),
    words: new Set(tokens.filter(isName).map(({ value }) => value.toLowerCase())),
    targets: tokens.flatMap((_, i) => targetAt(tokens, i) ?? []),
    creates: verb === 'create' ? targetAt(tokens, kindPosition(tokens)) : undefined,
    table: nameAfter(
      tokens,
      tokens.findIndex((token) => isWord(token, 'on')),
    ),
  };
}

/** Where a `CREATE` says what it makes. MySQL's `ALGORITHM = ...` and its kin may come first. */
function kindPosition(tokens: readonly SqlToken[]): number {
  const first = tokens.findIndex(({ value }) => !MODIFIERS.has(value));
  const [word = '', next] = [tokens[first]?.value, tokens[first + 1]?.value];
  if (word === 'event' && next === 'trigger') return first + 1;
  if (!['algorithm', 'definer', 'sql'].includes(word)) return first;
  return tokens.findIndex(({ kind, value }) => kind === 'word' && KEYWORDS.has(value));
}

/** Whether what it does is decided only when it runs. */
export function isOpaque({ verb }: Statement): boolean {
  return RUNNING_VERBS.has(verb);
}

function withStringsRead(tokens: readonly SqlToken[], quoting: Quoting): SqlToken[] {
  return tokens.flatMap((token) =>
    token.kind === 'string' ? withStringsRead(tokenize(token.value, quoting), quoting) : token,
  );
}

function targetAt(tokens: readonly SqlToken[], position: number): Target | undefined {
  const keyword = tokens[position];
  if (!keyword || !isAmong(KEYWORDS, keyword)) return undefined;
  const name = nameAfter(tokens, position);
  return name === undefined ? undefined : { keyword: keyword.value, name, after: tokens[position - 1]?.value ?? '' };
}

function nameAfter(tokens: readonly SqlToken[], position: number): string | undefined {
  if (position < 0) return undefined;
  let i = position + 1;
  while (isAmong(FILLERS, tokens[i])) i++;
  while (isSymbol(tokens[i + 1], '.')) i += 2;
  const name = tokens[i];
  return name && isName(name) && !isAmong(NO_NAMES, name) ? name.value.toLowerCase() : undefined;
}

function isAmong(words: ReadonlySet<string>, token: SqlToken | undefined): boolean {
  return token?.kind === 'word' && words.has(token.value);
}
