import type { Column } from '../column';
import type { QualifiedName } from '../ingot';
import { backingKeys, isOn, keysOf, startsWith } from '../keys';
import { displayName } from '../names';
import { enumKey, keyOf, memberKey, tableKey, type TableMember } from '../objects';
import type { Check, ForeignKey, Index, Table, Trigger } from '../table';
import { firmly, type Dependency, type Disturbance } from './dependency';
import { columnsIn, provided, type Scope } from './scope';

export function memberDependencies(member: TableMember, scope: Scope): Dependency[] {
  const table = scope.table(member.table);
  if (!table) return [];
  return [firmly(tableKey(table), ...tableBreakers(member, scope)), ...ownDependencies(member, table, scope)];
}

function ownDependencies({ kind, definition }: TableMember, table: Table, scope: Scope): Dependency[] {
  switch (kind) {
    case 'column':
      return ofColumn(definition, table, scope);
    case 'primaryKey':
    case 'unique':
      return onColumns(table, definition.columns);
    case 'check':
      return ofCheck(definition, table, scope);
    case 'index':
      return ofIndex(definition, table, scope);
    case 'foreignKey':
      return ofForeignKey(definition, table, scope);
    case 'trigger':
      return ofTrigger(definition, table, scope);
  }
}

function tableBreakers({ kind, definition, table }: TableMember, { capabilities }: Scope): Disturbance[] {
  // A backfill is no change of the application's, so its triggers must not see it.
  if (kind === 'trigger') return provided(definition.events.includes('UPDATE'), 'updated');
  // MySQL renames a constraint along with its table if the name looks like one that it made up itself.
  const looksGenerated = ['_ibfk_', '_chk_'].some((infix) => definition.name.startsWith(table.name + infix));
  return provided(looksGenerated && !capabilities.renamesConstraints, 'renamed');
}

function ofColumn(column: Column, table: Table, scope: Scope): Dependency[] {
  const { type, computed } = column;
  const onType = type.enum
    ? [firmly(enumKey(type.enum))]
    : scope.names
        .mentionedIn(type.name)
        .flatMap(({ key, kind }) => (kind === 'sql' || kind === 'enum' ? [firmly(key)] : []));
  if (computed) return [...onType, ...ofExpression(computed.expression, table, scope, 'retyped', 'redefined')];

  const inDefault = column.default?.kind === 'expression' ? scope.names.mentionedIn(column.default.sql) : [];
  const onDefault = inDefault
    .filter(({ kind }) => kind !== 'table' && kind !== 'view')
    .map(({ key, kind }) => firmly(key, ...provided(kind === 'routine', 'removed')));
  const key =
    column.generation?.kind === 'autoIncrement' && keysOf(table).find((each) => startsWith(each, [column.name]));
  const onKey: Dependency[] = key ? [{ on: keyOf(key.object), brokenBy: ['removed'], order: 'none' }] : [];
  const read =
    column.default?.kind === 'expression' && !scope.capabilities.expressionsFollowRenames
      ? columnsIn(column.default.sql, table, scope)
      : [];
  const onColumnsRead = read.map((on): Dependency => ({ on, brokenBy: ['removed', 'renamed'], order: 'likely' }));
  return [...onType, ...onDefault, ...onColumnsRead, ...onKey];
}

function ofCheck({ expression }: Check, table: Table, scope: Scope): Dependency[] {
  return ofExpression(expression, table, scope, ...provided(scope.capabilities.expressionsBindTypes, 'retyped'));
}

function ofIndex(index: Index, table: Table, scope: Scope): Dependency[] {
  const columns = [...index.parts.flatMap((part) => part.column ?? []), ...(index.include ?? [])];
  const expressions = [...index.parts.flatMap((part) => part.expression ?? []), ...(index.where ? [index.where] : [])];
  const isPlain = index.method === undefined && index.parts.every((part) => !part.opclass && !part.length);
  return [
    ...onColumns(table, columns, ...provided(!isPlain, 'retyped')),
    ...expressions.flatMap((sql) => ofExpression(sql, table, scope, 'retyped', 'redefined')),
  ];
}

function ofForeignKey(key: ForeignKey, table: Table, scope: Scope): Dependency[] {
  const { foreignKeysNeedIndex } = scope.capabilities;
  const backing = foreignKeysNeedIndex ? backingKeys(table, key.columns, scope.capabilities).slice(0, 1) : [];
  const target = scope.table(key.references);
  const referenced = (target ? keysOf(target) : []).filter((each) =>
    foreignKeysNeedIndex ? startsWith(each, key.referencedColumns) : each.unique && isOn(each, key.referencedColumns),
  );
  return [
    ...onColumns(table, key.columns, 'retyped', 'restated'),
    ...[...backing, ...referenced].map(({ object }) => firmly(keyOf(object), 'removed')),
    ...(target
      ? [firmly(tableKey(target), 'removed'), ...onColumns(target, key.referencedColumns, 'retyped', 'restated')]
      : onNamed(key.references, scope)),
  ];
}

function ofTrigger({ action, when, columns = [] }: Trigger, table: Table, scope: Scope): Dependency[] {
  const onCondition = [
    ...onColumns(table, columns, 'retyped'),
    ...(when ? ofExpression(when, table, scope, 'retyped') : []),
  ];
  if (action.kind === 'call') return [...onCondition, ...onNamed(action.routine, scope)];
  // MySQL looks up NEW.x and OLD.x when it creates the trigger.
  const onBody = columnsIn(action.body, table, scope).map((column) => firmly(column));
  const onSibling = action.follows ? [firmly(memberKey('trigger', table, action.follows), 'removed')] : [];
  return [...onCondition, ...onBody, ...onSibling];
}

function ofExpression(sql: string, table: Table, scope: Scope, ...brokenBy: Disturbance[]): Dependency[] {
  const renamed = provided(!scope.capabilities.expressionsFollowRenames, 'renamed');
  const called = scope.names
    .mentionedIn(sql)
    .filter(({ kind }) => kind === 'routine' || kind === 'enum' || kind === 'sql');
  return [
    ...columnsIn(sql, table, scope).map((column) => firmly(column, 'removed', 'relabelled', ...renamed, ...brokenBy)),
    ...called.map(({ key }): Dependency => ({ on: key, brokenBy: ['removed', ...brokenBy], order: 'likely' })),
  ];
}

function onColumns(table: Table, columns: readonly string[], ...brokenBy: Disturbance[]): Dependency[] {
  return columns.map((column) => firmly(memberKey('column', table, column), 'removed', ...brokenBy));
}

function onNamed(name: QualifiedName, scope: Scope): Dependency[] {
  const found = scope.names.named(displayName(name)).filter(({ kind }) => kind === 'routine' || kind === 'sql');
  return found.map(({ key }) => firmly(key, 'removed'));
}
