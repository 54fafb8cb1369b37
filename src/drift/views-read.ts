import type { Difference } from '../ingot/difference';
import type { View } from '../ingot/ingot';
import { namesIn, selectsEverything } from '../sql/names';
import type { Quoting } from '../sql/quoting';
import { bare, isName, tokenize } from '../sql/tokens';

/** Whether one of two queries reads a view that the other does not name. A server's plan shows only the tables beneath. */
export function readOtherViews({ expected, found }: Difference, views: readonly View[], quoting: Quoting): boolean {
  if (expected?.kind !== 'view' || found?.kind !== 'view') return false;
  const known = new Set(views.map(({ name }) => name.toLowerCase()));
  const readsMore = (own: string, other: string): boolean => {
    const [tokens, named] = [tokenize(own, quoting), namesIn(other, quoting)];
    // After a comma may as well stand a column that the other query leaves to its `*`.
    const openers = ['from', 'join', 'only', ...(selectsEverything(tokenize(other, quoting)) ? [] : [','])];
    return tokens.some((token, position) => {
      const name = token.value.toLowerCase();
      if (!isName(token) || !known.has(name) || named.has(name) || bare(tokens[position + 1]) === '(') return false;
      let previous = position - (bare(tokens[position - 1]) === '.' ? 3 : 1);
      while (bare(tokens[previous]) === '(') previous--;
      return openers.includes(bare(tokens[previous]));
    });
  };
  const [ours, theirs] = [expected.definition.sql, found.definition.sql];
  return readsMore(ours, theirs) || readsMore(theirs, ours);
}
