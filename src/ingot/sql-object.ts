import { isName, tokenize, type SqlToken } from '../sql/tokens';
import type { Capabilities } from './capabilities';
import type { QualifiedName, SqlObject } from './ingot';

type Quoting = Capabilities['quoting'];

const NAMED_KINDS: ReadonlySet<string> = new Set(
  'aggregate collation configuration dictionary domain function procedure schema sequence table type view'.split(' '),
);
const MODIFIERS: ReadonlySet<string> = new Set(
  'or replace unlogged foreign materialized recursive text search'.split(' '),
);

/** What the object's `CREATE` statements make that other SQL can refer to by name. */
export function createdBy(object: SqlObject, quoting: Quoting): (QualifiedName & { readonly kind: string })[] {
  return object.up.flatMap((statement) => {
    const [verb, ...rest] = tokenize(statement, quoting);
    const [kind, ...tail] = rest.slice(rest.findIndex((token) => !MODIFIERS.has(token.value)));
    if (verb?.value !== 'create' || !kind || !NAMED_KINDS.has(kind.value)) return [];
    const name = qualifiedNameAt(tail[0]?.value === 'if' ? tail.slice(3) : tail);
    return name ? [{ ...name, kind: kind.value }] : [];
  });
}

/** Whether running `down` and then `up` again would lose something. */
export function holdsData(object: SqlObject, quoting: Quoting): boolean {
  if (object.bookkeeping) return false;
  const addsColumn = object.up.some((statement) => /^\s*alter\s+table\b[^]*\badd\s+column\b/i.test(statement));
  return addsColumn || createdBy(object, quoting).some(({ kind }) => kind === 'table' || kind === 'sequence');
}

function qualifiedNameAt([first, dot, second]: readonly SqlToken[]): QualifiedName | undefined {
  if (!first || !isName(first)) return undefined;
  return dot?.value === '.' && second ? { schema: first.value, name: second.value } : { name: first.value };
}
