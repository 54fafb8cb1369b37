import { basename } from 'node:path';
import { UsageError } from '../../support/errors';
import { didYouMean } from '../../support/suggest';

const SHOWN = 10;

/** The id that the user means: by all of it, by its name, by a part that only it has, or by its file. */
export function findId(given: string, ids: readonly string[]): string {
  const wanted = basename(given)
    .replace(/(\.migration)?\.[cm]?[tj]s$|\.migration$/, '')
    .normalize();
  const tests = [
    (id: string) => id === wanted,
    (id: string) => nameOf(id) === wanted,
    (id: string) => id.includes(wanted),
  ];
  const [match, ...others] = (wanted && tests.map((test) => ids.filter(test)).find((found) => found.length > 0)) || [];
  if (match === undefined) {
    throw new UsageError(`there is no migration "${given}".${didYouMean(wanted, [...ids, ...ids.map(nameOf)])}`, {
      hint: '`orm-cli migrate status` lists them.',
    });
  }
  if (others.length === 0) return match;
  const shown = [match, ...others].slice(0, SHOWN).map((id) => `\n  ${id}`);
  throw new UsageError(`"${given}" fits ${others.length + 1} migrations:${shown.join('')}`, {
    hint: 'Give the whole id.',
  });
}

export function nameOf(id: string): string {
  return id.replace(/^\d+[_-]/, '');
}
