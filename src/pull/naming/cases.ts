import { snakeCase } from '../../entities/adapters/vocabulary';

/** In lower case, and only of what an identifier may hold: `User-ID` has `user` and `id`. */
export function wordsOf(name: string): string[] {
  return snakeCase(name).match(/[^\P{ID_Continue}_\p{Cf}]+/gu) ?? [];
}

export function pascalCase(name: string): string {
  return asIdentifier(wordsOf(name).map(capitalised).join(''));
}

export function camelCase(name: string): string {
  const [first = '', ...rest] = wordsOf(name);
  return asIdentifier(first + rest.map(capitalised).join(''));
}

export function kebabCase(name: string): string {
  return wordsOf(name).join('-');
}

function capitalised(word: string): string {
  return word.replace(/^./u, (first) => first.toUpperCase());
}

function asIdentifier(text: string): string {
  return text === '' || /^\p{ID_Start}/u.test(text) ? text : `_${text}`;
}
