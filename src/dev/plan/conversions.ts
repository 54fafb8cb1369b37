import type { Version } from '../../migrations/history/development-mark';
import { Cursor } from '../../sql/cursor';
import type { Quoting } from '../../sql/quoting';
import { bare } from '../../sql/tokens';
import type { Effect } from './effects';

const TIDYING = new Set(['(', ')', ',', 'cast', 'trim', 'btrim', 'nullif', 'lower', 'upper']);

/** The columns that `--using` has converted in a way that the plain cast of `down` does not undo. */
export function lastingConversions({ patch }: Version, quoting: Quoting): Effect[] {
  return (patch?.generated?.answers?.using ?? []).flatMap((answer): Effect[] => {
    const at = answer.indexOf('=');
    const object = answer.slice(0, at).split('.');
    const member = object.pop() ?? '';
    if (onlyCasts(Cursor.over(answer.slice(at + 1), quoting), member)) return [];
    return [{ kind: 'retype', target: { object, member, holdsValues: true } }];
  });
}

function onlyCasts(cursor: Cursor, column: string): boolean {
  for (let token; (token = cursor.next());) {
    if (bare(token) === '::' || bare(token) === 'as')
      while (cursor.peek()?.kind === 'word' || cursor.sees('(')) cursor.skip();
    else if (token.kind !== 'string' && token.value !== column && !TIDYING.has(bare(token))) return false;
  }
  return true;
}
