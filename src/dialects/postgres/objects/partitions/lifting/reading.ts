import type { QualifiedName } from '../../../../../ingot/ingot';
import type { LiftScope } from '../../../../../ingot/lift';
import { sameName } from '../../../../../ingot/names';
import type { ObjectOf } from '../../../../../ingot/objects';
import { Cursor } from '../../../../../sql/cursor';
import { unwrap } from '../../../../../sql/expressions';
import { bare, textOf, tokenize, type SqlToken } from '../../../../../sql/tokens';

export function qualifiedOf(parts: readonly SqlToken[]): QualifiedName {
  const [name = '', schema] = parts.map(({ value }) => value).reverse();
  return schema === undefined ? { name } : { schema, name };
}

/** Moves past a bracket, and gives the items in it. */
export function takeList(cursor: Cursor): SqlToken[][] {
  return new Cursor(cursor.skip().slice(1, -1)).split(',');
}

export function takeNames(cursor: Cursor): string[] {
  return takeList(cursor).map((item) => item.map(({ value }) => value).join(' '));
}

/** The server words one expression in two ways, with many parentheses or with few. This takes the one that is `known`. */
export function expressionIn(tokens: readonly SqlToken[], sql: string, known: string | undefined): string {
  const essence = (text: string): string =>
    JSON.stringify(tokenize(text, 'standard').flatMap((token) => (/^[()]$/.test(bare(token)) ? [] : token.value)));
  const written = unwrap(textOf(tokens, sql), 'standard');
  return known !== undefined && essence(known) === essence(written) ? known : written;
}

export function partitionNamed(name: QualifiedName, objects: LiftScope['own']): ObjectOf<'partition'> | undefined {
  for (const object of objects.values())
    if (object.kind === 'partition' && sameName(object.definition, name)) return object;
  return undefined;
}
