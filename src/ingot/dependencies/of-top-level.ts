import type { Routine, SqlObject, View } from '../ingot';
import { memberKey, membersOf, keyOf, type TopLevelObject } from '../objects';
import { holdsData } from '../sql-object';
import { tokenize } from '../sql-text';
import type { Table } from '../table';
import { firmly, type Dependency, type Disturbance } from './dependency';
import { selectsEverything, type Named } from './mentions';
import { columnsIn, provided, type Scope } from './scope';

export function topLevelDependencies({ kind, definition }: TopLevelObject, scope: Scope): Dependency[] {
  switch (kind) {
    case 'view':
      return ofView(definition, scope);
    case 'routine':
      return ofRoutine(definition, scope);
    case 'sql':
      return ofSqlObject(definition, scope);
    case 'table':
    case 'enum':
    case 'sequence':
    case 'extension':
      return [];
  }
}

function ofView({ sql }: View, scope: Scope): Dependency[] {
  const tokens = tokenize(sql, scope.capabilities.quoting);
  const takesAll = selectsEverything(tokens);
  // Grouping by a primary key lets PostgreSQL select the other columns, and ties the view to that key.
  const groups = tokens.some(({ kind, value }) => kind === 'word' && value === 'group');
  const retyped = provided(scope.capabilities.expressionsBindTypes, 'retyped');

  const direct = scope.names.mentionedIn(sql);
  const throughFunctions = direct.flatMap(({ returns = '' }) => scope.names.mentionedIn(returns));
  return [...direct, ...throughFunctions].flatMap((mention): Dependency[] => {
    const table = tableOf(mention, scope);
    const order = mention.selectedFrom ? 'firm' : 'likely';
    if (!table) return [{ on: mention.key, brokenBy: ['removed'], order }];
    const columns = takesAll
      ? table.columns.map(({ name }) => memberKey('column', table, name))
      : columnsIn(sql, table, scope);
    return [
      { on: mention.key, brokenBy: ['removed', 'renamed', ...provided(takesAll, 'reshaped')], order },
      ...columns.map((on): Dependency => ({ on, brokenBy: ['removed', 'renamed', 'relabelled', ...retyped], order })),
      ...(groups && table.primaryKey ? [firmly(memberKey('primaryKey', table, ''), 'removed')] : []),
    ];
  });
}

// The server holds on to the types of a signature. It reads a body when it creates the routine, and then forgets it.
function ofRoutine({ parameters, returns = '', body }: Routine, scope: Scope): Dependency[] {
  const inSignature = scope.names.mentionedIn(`${parameters} ${returns}`).filter(({ kind }) => kind !== 'routine');
  return [...likely(inSignature, '', scope, ['removed']), ...likely(scope.names.mentionedIn(body), body, scope, [])];
}

function ofSqlObject(object: SqlObject, scope: Scope): Dependency[] {
  const sql = object.up.join('\n');
  const brokenBy: Disturbance[] = holdsData(object, scope.capabilities.quoting) ? [] : ['removed', 'retyped'];
  const declared = (object.dependsOn ?? []).flatMap((name) => scope.names.named(name));
  const mentioned = scope.names.mentionedIn(sql);
  const tables = new Set([...declared, ...mentioned].flatMap((named) => tableOf(named, scope) ?? []));
  // It may need any key or index of its tables, without saying so.
  const members = [...tables].flatMap(membersOf).filter(({ kind }) => kind !== 'foreignKey' && kind !== 'trigger');
  return [
    ...declared.map(({ key }) => firmly(key, ...brokenBy)),
    ...likely([...declared, ...mentioned], sql, scope, brokenBy),
    ...members.map((member): Dependency => ({ on: keyOf(member), brokenBy: [], order: 'likely' })),
  ];
}

/** On the named objects, and on those of their columns that the SQL names too. */
function likely(named: readonly Named[], sql: string, scope: Scope, brokenBy: Disturbance[]): Dependency[] {
  const tables = new Set(named.flatMap((each) => tableOf(each, scope) ?? []));
  const keys = [...named.map(({ key }) => key), ...[...tables].flatMap((table) => columnsIn(sql, table, scope))];
  return keys.map((on) => ({ on, brokenBy, order: 'likely' }));
}

function tableOf({ kind, name }: Named, scope: Scope): Table | undefined {
  return kind === 'table' ? scope.table(name) : undefined;
}
