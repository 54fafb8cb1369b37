import type { Composite, Domain, Typed } from '../user-types';
import { firmly, type Dependency } from './dependency';
import type { Lookup } from './lookup';

// Columns may hold values of these types, so nothing breaks one. Its manager gets its parts out of the way.

export function ofDomain(domain: Domain, lookup: Lookup): Dependency[] {
  const expressions = (domain.checks ?? []).map(({ expression }) => expression);
  if (domain.default?.kind === 'expression') expressions.push(domain.default.sql);
  return [...ofTyped(domain, lookup), ...expressions.flatMap((sql) => ofValueExpression(sql, lookup))];
}

export function ofComposite({ fields }: Composite, lookup: Lookup): Dependency[] {
  return fields.flatMap((field) => ofTyped(field, lookup));
}

export function ofTyped({ type, collation }: Typed, { names }: Lookup): Dependency[] {
  const types = names.mentionedIn(type.name).filter(({ kind }) => kind !== 'routine' && kind !== 'column');
  const collations = collation === undefined ? [] : names.named(collation).filter(({ kind }) => kind === 'sql');
  // A table has a row type, but may as well be called `date` by chance.
  return [...types, ...collations].map(({ key, kind }) =>
    kind === 'table' || kind === 'view' ? { on: key, brokenBy: [], order: 'likely' } : firmly(key),
  );
}

export function ofValueExpression(sql: string, { names }: Lookup): Dependency[] {
  const named = names.mentionedIn(sql).filter(({ kind }) => kind !== 'table' && kind !== 'view');
  return named.map(({ key }) => firmly(key));
}
