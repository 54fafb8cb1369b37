import { Cursor } from '../sql/cursor';
import type { Quoting } from '../sql/quoting';
import { lastingKindOf, openingOf } from '../sql/statement';
import { bare, isName, tokenize, type SqlToken } from '../sql/tokens';
import { wording } from '../sql/wording';

/** What a statement may touch. Names are in lower case, and without their schema. */
export interface Footprint {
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
const FILLERS = ['if', 'not', 'exists', 'concurrently', 'only'];
const NO_NAMES = ['on', 'using', 'authorization'];

/** Their work is in their strings. */
const RUNNING_VERBS: ReadonlySet<string> = new Set(['do', 'select', 'call']);

export function footprintOf(sql: string, quoting: Quoting): Footprint {
  const statement = openingOf(sql, quoting);
  const { verb } = statement;
  const tokens = RUNNING_VERBS.has(verb) ? withStringsRead(statement.tokens, quoting) : statement.tokens;
  const on = tokens.findIndex((token) => bare(token) === 'on');
  return {
    sql,
    verb,
    wording: wording(sql, quoting),
    words: new Set(tokens.filter(isName).map(({ value }) => value.toLowerCase())),
    targets: tokens.flatMap((token, i) =>
      KEYWORDS.has(bare(token)) ? (targetOf(token.value, nameAfter(tokens, i), tokens[i - 1]?.value) ?? []) : [],
    ),
    creates: targetOf(lastingKindOf(statement) ?? '', ownName(statement.name), verb),
    table: on < 0 ? undefined : nameAfter(tokens, on),
  };
}

/** Whether what it does is decided only when it runs. */
export function isOpaque({ verb }: Footprint): boolean {
  return RUNNING_VERBS.has(verb);
}

function withStringsRead(tokens: readonly SqlToken[], quoting: Quoting): SqlToken[] {
  return tokens.flatMap((token) =>
    token.kind === 'string' ? withStringsRead(tokenize(token.value, quoting), quoting) : token,
  );
}

function targetOf(keyword: string, name: string | undefined, after = ''): Target | undefined {
  return name !== undefined && KEYWORDS.has(keyword) ? { keyword, name, after } : undefined;
}

function nameAfter(tokens: readonly SqlToken[], position: number): string | undefined {
  const cursor = new Cursor(tokens, position + 1);
  cursor.takeAll(...FILLERS);
  return ownName(cursor.name());
}

function ownName(parts: readonly SqlToken[]): string | undefined {
  const last = parts.at(-1);
  return last && isName(last) && !NO_NAMES.includes(bare(last)) ? last.value.toLowerCase() : undefined;
}
