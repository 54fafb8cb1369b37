import { Cursor } from '../sql/cursor';
import type { Quoting } from '../sql/quoting';
import { lastingKindOf, openingOf } from '../sql/statement';
import type { QualifiedName, SqlObject } from './ingot';

const NAMED_KINDS: ReadonlySet<string> = new Set(
  'aggregate collation configuration dictionary domain function procedure schema sequence table type view'.split(' '),
);

/** What the object's `CREATE` statements make that other SQL can refer to by name. */
export function createdBy(object: SqlObject, quoting: Quoting): (QualifiedName & { readonly kind: string })[] {
  return object.up.flatMap((sql) => {
    const statement = openingOf(sql, quoting);
    const kind = lastingKindOf(statement) ?? '';
    const [name, schema] = statement.name.map(({ value }) => value).reverse();
    if (name === undefined || !NAMED_KINDS.has(kind)) return [];
    return schema === undefined ? { name, kind } : { schema, name, kind };
  });
}

export function schemasCreatedBy(object: SqlObject, quoting: Quoting): string[] {
  return createdBy(object, quoting).flatMap(({ kind, name }) => (kind === 'schema' ? name : []));
}

/** Whether running `down` and then `up` again would lose something. */
export function holdsData(object: SqlObject, quoting: Quoting): boolean {
  if (object.bookkeeping) return false;
  const addsColumn = object.up.some((sql) => {
    const { verb, kind, rest } = openingOf(sql, quoting);
    return verb === 'alter' && kind === 'table' && new Cursor(rest).seek('add column');
  });
  return addsColumn || createdBy(object, quoting).some(({ kind }) => kind === 'table' || kind === 'sequence');
}
