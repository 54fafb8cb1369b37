import type { SqlObject } from '../ingot/ingot';
import { Cursor } from '../sql/cursor';
import { tokenize, type SqlToken } from '../sql/tokens';
import { wording } from '../sql/wording';
import { keyBy } from '../support/collections';
import { isOpaque, type Footprint } from './footprint';
import { bagOf, gistOf, listsIn } from './gist';
import type { Context } from './sql-objects';

type Side = ReadonlyMap<SqlObject, readonly Footprint[]>;

/** A server puts these into other words, so a statement that has one is a person's. */
const REWRITTEN = ['in (', 'between', 'like', 'ilike', 'similar', '! =', 'cast (', 'concurrently', 'interval'];

/** The names that a pull gives to what only alters something else. */
const ALTERATION = /^(?:settings|options|defaults|inheritance|versioning) of \S+$/;

/**
 * Finds the SQL objects that the database has in another version, where the server cannot be asked. Those that a pull
 * wrote are in the server's own words, so that other words mean another thing. Of a person's, only the plainest part tells.
 */
export class Outdated {
  readonly #theirs: ReadonlyMap<string, SqlObject>;

  constructor(
    private readonly loose: Side,
    private readonly present: Side,
    private readonly context: Context,
  ) {
    this.#theirs = keyBy(present.keys(), ({ name }) => name);
  }

  /** With the database's version, if it has one. */
  verdictOn(object: SqlObject): { readonly found?: SqlObject } | undefined {
    const statements = (this.loose.get(object) ?? []).filter((each) => !this.#isOverruled(each, object));
    const found = this.#theirs.get(object.name);
    if (!found) return statements.some((each) => this.#isLost(each, object)) ? {} : this.#ofTriggers(statements);
    const theirs = this.present.get(found) ?? [];
    // Only a pull names an object by a phrase, such as `index by_name on people`.
    const differs = object.name.includes(' ')
      ? (ours: Footprint) => this.#isServers(ours) && !theirs.some((their) => this.#saysSame(ours, their))
      : (ours: Footprint) => this.#differsInValues(ours, theirs);
    return statements.some(differs) ? { found } : this.#ofTriggers(statements);
  }

  /** Another SQL object may have changed the same thing since. */
  #isOverruled({ targets: [target] }: Footprint, owner: SqlObject): boolean {
    const alters = (other: Footprint): boolean =>
      (isOpaque(other) || ['alter', 'drop', 'comment'].includes(other.verb)) && other.words.has(target?.name ?? '');
    return [...this.loose].some(
      ([object, all]) =>
        object !== owner && !this.#theirs.has(object.name) && !isAlteration(object) && all.some(alters),
    );
  }

  #isLost(statement: Footprint, { name }: SqlObject): boolean {
    const { catalog, quoting } = this.context;
    if (catalog.subjects.has(name) || !this.#isServers(statement)) return false;
    if (ALTERATION.test(name)) return true;
    if (!name.startsWith('comment on ') || !statement.wording.startsWith(wording(`${name} is`, quoting))) return false;
    const text = this.#tokensOf(statement).at(-1)?.value;
    const isUnread = ['extension', 'database', 'role'].some((word) => name.startsWith(`comment on ${word} `));
    return !isUnread && !JSON.stringify(catalog.ingot).includes(JSON.stringify(text));
  }

  /** Up to its condition, a trigger has one wording. */
  #ofTriggers(statements: readonly Footprint[]): { readonly found: SqlObject } | undefined {
    const head = (each: Footprint): string => bagOf(gistOf(new Cursor(this.#tokensOf(each)).until('when', 'execute')));
    for (const ours of statements.filter(({ creates }) => creates?.keyword === 'trigger')) {
      const isIt = ({ creates, table }: Footprint): boolean =>
        creates?.keyword === 'trigger' && creates.name === ours.creates?.name && table === ours.table;
      const [match, rival] = [...this.present].flatMap(([found, all]) =>
        all.filter(isIt).map((their) => ({ found, their })),
      );
      if (match && !rival && !ours.words.has('constraint') && head(ours) !== head(match.their)) return match;
    }
    return undefined;
  }

  #isServers(statement: Footprint): boolean {
    const tokens = this.#tokensOf(statement);
    const isRewritten = tokens.some((_, position) => new Cursor(tokens, position).sees(...REWRITTEN));
    return !isRewritten && statement.sql.startsWith(statement.verb.toUpperCase());
  }

  #saysSame(ours: Footprint, theirs: Footprint): boolean {
    const essence = (each: Footprint): string =>
      bagOf(gistOf(this.#tokensOf(each))) + listsIn(each.sql, this.context.quoting);
    return essence(ours) === essence(theirs);
  }

  /** Whether the database's statement has the same options, and other values for them. */
  #differsInValues(ours: Footprint, all: readonly Footprint[]): boolean {
    const theirs = all.find(({ creates }) => creates && creates.keyword === ours.creates?.keyword);
    const isSet = ['aggregate', 'type', 'dictionary', 'event'].includes(ours.creates?.keyword ?? '');
    if (!theirs || !isSet || !this.#isServers(ours)) return false;
    // A type has several names, and these are not worth telling apart.
    const { names } = this.context.connection.dialect.types;
    const canonical = (word: string): string => (names.includes(word) ? '' : word.toLowerCase());
    const [one = [], other = []] = [ours, theirs].map((each) => gistOf(this.#tokensOf(each)).map(canonical));
    const [keys, theirKeys] = [ours, theirs].map((each) =>
      bagOf(this.#tokensOf(each).flatMap((token, i, tokens) => (tokens[i + 1]?.value === '=' ? token.value : []))),
    );
    return keys === theirKeys && one.length === other.length && bagOf(one) !== bagOf(other);
  }

  #tokensOf({ sql }: Footprint): SqlToken[] {
    return tokenize(sql, this.context.quoting);
  }
}

function isAlteration({ name }: SqlObject): boolean {
  return ALTERATION.test(name) || name.startsWith('comment on ');
}
