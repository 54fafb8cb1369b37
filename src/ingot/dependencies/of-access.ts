import type { Grant, Policy, Securable } from '../access';
import { displayName, nameKey, sameName } from '../names';
import { memberKey, type ObjectKey } from '../object-keys';
import type { Table } from '../table';
import { firmly, type Dependency } from './dependency';
import { columnsIn, type Lookup } from './lookup';

/** The server follows a rename in a policy, but retypes no column that one reads, in any table. */
export function ofPolicy({ using, withCheck }: Policy, table: Table, lookup: Lookup): Dependency[] {
  const sql = [using, withCheck].join('\n');
  const brokenBy = ['removed', 'retyped', 'relabelled'] as const;
  const others = lookup.names.mentionedIn(sql).filter(({ kind, name }) => kind !== 'table' || !sameName(name, table));
  const read = others.flatMap(({ kind, name }) => (kind === 'table' && lookup.table(name)) || []);
  return [
    ...columnsIn(sql, table, lookup).map((column) => firmly(column, ...brokenBy)),
    ...others.map(({ key }): Dependency => ({ on: key, brokenBy: ['removed'], order: 'likely' })),
    ...read
      .flatMap((other) => columnsIn(sql, other, lookup))
      .map((on): Dependency => ({ on, brokenBy, order: 'likely' })),
  ];
}

/** Nothing breaks a grant: it is planned last, from what has become of its object. */
export function ofGrant({ on, role, rights }: Grant, lookup: Lookup): Dependency[] {
  const columns = on.kind === 'table' ? rights.flatMap(({ column }) => column ?? []) : [];
  return [
    `role:${nameKey({ name: role })}`,
    ...keysOfSecurable(on, lookup),
    ...columns.map((column) => memberKey('column', on, column)),
  ].map((key) => firmly(key));
}

/** A schema has none, and a column stands for its sequence. */
export function keysOfSecurable(on: Securable, lookup: Lookup): ObjectKey[] {
  if (on.parameters !== undefined) return [`routine:${nameKey(on)}(${on.parameters})`];
  const named = on.kind === 'schema' ? [] : lookup.names.named(displayName(on));
  return named.flatMap(({ kind, key, name }) => (sameName(name, on) && [on.kind, 'column'].includes(kind) ? key : []));
}
