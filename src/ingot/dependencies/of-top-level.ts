import { Cursor } from '../../sql/cursor';
import { namesIn, selectsEverything } from '../../sql/names';
import { bare, tokenize } from '../../sql/tokens';
import type { Routine, SqlObject, View } from '../ingot';
import { keyOf, memberKey } from '../object-keys';
import { holdsData } from '../sql-object';
import type { Table, TableHead } from '../table';
import { firmly, type Dependency, type Disturbance } from './dependency';
import { columnsIn, provided, type Lookup } from './lookup';
import type { Named } from './name-index';

export function ofTable({ partitionBy }: TableHead, lookup: Lookup): Dependency[] {
  const called = partitionBy ? lookup.names.mentionedIn(partitionBy).filter(({ kind }) => kind === 'routine') : [];
  return called.map(({ key }) => firmly(key));
}

export function ofView({ sql }: View, lookup: Lookup): Dependency[] {
  const tokens = tokenize(sql, lookup.capabilities.quoting);
  const takesAll = selectsEverything(tokens);
  // `(size).*`, and `*` of `unnest(sizes)`, take the fields that a column's type has at that moment.
  const spreadsValues =
    takesAll && tokens.some((token, i) => bare(token) === 'unnest' || new Cursor(tokens, i).sees(') . *'));
  // Grouping by a primary key lets PostgreSQL select the other columns, and ties the view to that key.
  const groups = tokens.some((token) => bare(token) === 'group');
  const retyped = provided(lookup.capabilities.expressionsBindTypes, 'retyped');

  const direct = lookup.names.mentionedIn(sql);
  const throughFunctions = direct.flatMap(({ returns = '' }) => lookup.names.mentionedIn(returns));
  return [...direct, ...throughFunctions].flatMap((mention): Dependency[] => {
    const table = tableOf(mention, lookup);
    const order = mention.selectedFrom ? 'firm' : 'likely';
    const spread = provided(takesAll && mention.kind === 'composite', 'reshaped');
    if (!table) return [{ on: mention.key, brokenBy: ['removed', ...spread], order }];
    const columns = takesAll
      ? table.columns.map(({ name }) => memberKey('column', table, name))
      : columnsIn(sql, table, lookup);
    return [
      { on: mention.key, brokenBy: ['removed', 'renamed', ...provided(takesAll, 'reshaped')], order },
      ...columns.map((on): Dependency => ({ on, brokenBy: ['removed', 'renamed', 'relabelled', ...retyped], order })),
      ...(spreadsValues ? compositesIn(table, lookup) : []),
      ...(groups && table.primaryKey ? [firmly(memberKey('primaryKey', table, ''), 'removed')] : []),
    ];
  });
}

function compositesIn({ columns }: Table, { names }: Lookup): Dependency[] {
  const types = columns.flatMap(({ type }) => names.mentionedIn(type.name));
  return types.flatMap(({ key, kind }) => (kind === 'composite' ? firmly(key, 'reshaped') : []));
}

// The server holds on to the types of a signature. It reads a body when it creates the routine, and then forgets it.
export function ofRoutine({ parameters, returns = '', body }: Routine, lookup: Lookup): Dependency[] {
  const inSignature = lookup.names.mentionedIn(`${parameters} ${returns}`).filter(({ kind }) => kind !== 'routine');
  return [...likely(inSignature, '', lookup, ['removed']), ...likely(lookup.names.mentionedIn(body), body, lookup, [])];
}

export function ofSqlObject(object: SqlObject, lookup: Lookup): Dependency[] {
  const sql = object.up.join('\n');
  const brokenBy: Disturbance[] = holdsData(object, lookup.capabilities.quoting) ? [] : ['removed', 'retyped'];
  const declared = (object.dependsOn ?? []).flatMap((name) => lookup.names.named(name));
  const mentioned = lookup.names.mentionedIn(sql);
  const tables = new Set([...declared, ...mentioned].flatMap((named) => tableOf(named, lookup) ?? []));
  // It may need any key or index of its tables, without saying so.
  const members = [...tables]
    .flatMap(lookup.membersOf)
    .filter(({ kind }) => !['foreignKey', 'trigger', 'policy', 'rowSecurity'].includes(kind));
  // Such as a comment on one.
  const names = namesIn(sql, lookup.capabilities.quoting);
  const policies = [...(names.has('policy') ? tables : [])]
    .flatMap(lookup.membersOf)
    .filter(({ kind, definition }) => kind === 'policy' && names.has(definition.name.toLowerCase()));
  return [
    ...declared.map(({ key }) => firmly(key, ...brokenBy)),
    ...likely([...declared, ...mentioned], sql, lookup, brokenBy),
    ...policies.map((policy): Dependency => ({ on: keyOf(policy), brokenBy, order: 'likely' })),
    ...members.map((member): Dependency => ({ on: keyOf(member), brokenBy: [], order: 'likely' })),
  ];
}

/** On the named objects, and on those of their columns that the SQL names too. */
function likely(named: readonly Named[], sql: string, lookup: Lookup, brokenBy: Disturbance[]): Dependency[] {
  const tables = new Set(named.flatMap((each) => tableOf(each, lookup) ?? []));
  const keys = [...named.map(({ key }) => key), ...[...tables].flatMap((table) => columnsIn(sql, table, lookup))];
  return keys.map((on) => ({ on, brokenBy, order: 'likely' }));
}

function tableOf({ kind, name, owner }: Named, lookup: Lookup): Table | undefined {
  return kind === 'table' || owner ? lookup.table(owner ?? name) : undefined;
}
