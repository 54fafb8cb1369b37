import { Cursor } from '../../../sql/cursor';
import { bare, isName, tokenize } from '../../../sql/tokens';
import { DatabaseError } from '../../../support/errors';
import { inAnyOrder } from '../../shared/catalog/catalog-text';
import type { Method } from '../../shared/catalog/judging';
import type { QueryPair } from '../../shared/catalog/normaliser';
import type { Connection } from '../../shared/connection/connection';
import { explain } from './expressions';

const BRANCH = /^(?:\*SELECT\*|unnamed_subquery)/;

/** Two queries are alike if their plans are, and all that a plan does not show. */
export function queryMethod(connection: Connection): Method<QueryPair> {
  async function fingerprint(written: string, anyOrder = false): Promise<string> {
    const query = withOptionalSettings(written);
    const plan = await explain(connection, `${query}\n`);
    // The join is never made, so this gives the names of the columns and reads nothing.
    const [row] = await connection.query<{ names: string }>(
      `SELECT to_json(r.*)::text AS names FROM (SELECT q.* FROM (SELECT) one LEFT JOIN (SELECT * FROM (${query}\n) q OFFSET 0) q ON false) r`,
    );
    const names = row?.names.slice(1, -1) ?? '';
    return JSON.stringify([withNumberedAliases(plan, anyOrder), anyOrder ? inAnyOrder(names) : names, boundsOf(query)]);
  }
  return {
    batchSize: 1,
    async ask(pairs) {
      const alike: boolean[] = [];
      for (const { expected, found, anyOrder } of pairs) {
        const theirs = await fingerprint(found, anyOrder).catch(unlessUnset);
        if (theirs === undefined) break;
        alike.push((await fingerprint(expected, anyOrder)) === theirs);
      }
      return alike;
    },
  };
}

/** Planning calls stable functions, and one may need a setting that only the application makes. That proves no difference. */
function unlessUnset(error: unknown): undefined {
  if (error instanceof DatabaseError && ['42704', '22P02'].includes(error.server.sqlState ?? '')) return undefined;
  throw error;
}

/** Has `current_setting(name)` give NULL for such a setting, under a name that tells it from `current_setting(name, true)`. */
function withOptionalSettings(query: string): string {
  const tokens = tokenize(query, 'standard');
  const ends = tokens.flatMap((token, at) => {
    const call =
      bare(token) === 'current_setting' && bare(tokens[at + 1]) === '(' ? new Cursor(tokens, at + 1).skip() : [];
    return new Cursor(call.slice(1, -1)).split(',').length === 1 ? (call.at(-1)?.start ?? []) : [];
  });
  return ends
    .sort((left, right) => right - left)
    .reduce((text, end) => `${text.slice(0, end)} || '_required', true${text.slice(end)}`, query);
}

/** The server makes up an alias for a table that is used twice, and not the same one in a view as in a plan. */
function withNumberedAliases(plan: object, anyOrder: boolean): string {
  const numbers = new Map<unknown, number>();
  JSON.stringify(plan, (key, value: unknown) => {
    if (key === 'Alias' && !numbers.has(value)) numbers.set(value, numbers.size + 1);
    return value;
  });
  return JSON.stringify(plan, (key, value: unknown) => {
    if (anyOrder && key === 'Output' && Array.isArray(value)) return value.toSorted();
    if (typeof value !== 'string') return value;
    if (key === 'Alias') return numbers.get(value);
    const tokens = tokenize(value, 'standard');
    return tokens
      .map((token, i) => {
        // A view gives each branch of a set operation the column names of the first.
        if (bare(tokens[i - 1]) === '.' && BRANCH.test(tokens[i - 2]?.value ?? '')) return '';
        return (isName(token) && bare(tokens[i + 1]) === '.' && numbers.get(token.value)) || token.value;
      })
      .join(' ');
  });
}

/** The numbers of LIMIT, OFFSET and window frames. */
function boundsOf(query: string): string[] {
  const words = tokenize(query, 'standard').map(({ kind, value }) => (kind === 'string' ? '' : value));
  const bounds = words.flatMap((word, i) => {
    const [before = '', after = ''] = [words[i - 1], words[i + 1]];
    if (!/^\d+$/.test(word)) return [];
    if (after === 'preceding' || after === 'following') return `${word} ${after}`;
    if (before === 'offset') return `offset ${word}`;
    // FETCH FIRST ROW ONLY is shown as LIMIT 1.
    return ['limit', 'first', 'next'].includes(before) && word !== '1' ? `limit ${word}` : [];
  });
  return bounds.sort();
}
