import type { Column } from '../column';
import type { QualifiedName } from '../ingot';
import { backingKeys, isOn, keysOf, startsWith } from '../keys';
import { displayName } from '../names';
import { enumKey, keyOf, memberKey, tableKey } from '../object-keys';
import type { TableMember } from '../objects';
import type { Partition } from '../partitions';
import type { Check, ForeignKey, Index, PrimaryKey, Table, Trigger, Unique } from '../table';
import { firmly, type Dependency, type Disturbance } from './dependency';
import { columnsIn, provided, type Lookup } from './lookup';

/** Every member depends on its table. */
export function onOwner(member: TableMember, lookup: Lookup): Dependency {
  return firmly(tableKey(member.table), ...tableBreakers(member, lookup));
}

function tableBreakers({ kind, definition, table }: TableMember, { capabilities }: Lookup): Disturbance[] {
  // A backfill is no change of the application's, so its triggers must not see it. A transaction can turn them off instead.
  if (kind === 'trigger')
    return provided(definition.events.includes('UPDATE') && !capabilities.transactionalDdl, 'updated');
  // MySQL renames a constraint along with its table if the name looks like one that it made up itself.
  const looksGenerated = ['_ibfk_', '_chk_'].some((infix) => definition.name.startsWith(table.name + infix));
  return provided(looksGenerated && !capabilities.renamesConstraints, 'renamed');
}

export function ofColumn(column: Column, table: Table, lookup: Lookup): Dependency[] {
  const { type, computed } = column;
  const onType = type.enum
    ? [firmly(enumKey(type.enum))]
    : lookup.names
        .mentionedIn(type.name)
        .flatMap(({ key, kind, isType }) => (kind === 'sql' || isType ? [firmly(key)] : []));
  if (computed) return [...onType, ...ofExpression(computed.expression, table, lookup, 'retyped', 'redefined')];

  const inDefault = column.default?.kind === 'expression' ? lookup.names.mentionedIn(column.default.sql) : [];
  const onDefault = inDefault
    .filter(({ kind }) => kind !== 'table' && kind !== 'view')
    .map(({ key, kind }) => firmly(key, ...provided(kind === 'routine', 'removed')));
  const key =
    column.generation?.kind === 'autoIncrement' && keysOf(table).find((each) => startsWith(each, [column.name]));
  const onKey: Dependency[] = key ? [{ on: keyOf(key.object), brokenBy: ['removed'], order: 'none' }] : [];
  const read =
    column.default?.kind === 'expression' && !lookup.capabilities.expressionsFollowRenames
      ? columnsIn(column.default.sql, table, lookup)
      : [];
  const onColumnsRead = read.map((on): Dependency => ({ on, brokenBy: ['removed', 'renamed'], order: 'likely' }));
  return [...onType, ...onDefault, ...onColumnsRead, ...onKey];
}

export function ofKey({ columns }: PrimaryKey | Unique, table: Table): Dependency[] {
  return onColumns(table, columns);
}

export function ofCheck({ expression }: Check, table: Table, lookup: Lookup): Dependency[] {
  return ofExpression(expression, table, lookup, ...provided(lookup.capabilities.expressionsBindTypes, 'retyped'));
}

export function ofIndex(index: Index, table: Table, lookup: Lookup): Dependency[] {
  const columns = [...index.parts.flatMap((part) => part.column ?? []), ...(index.include ?? [])];
  const expressions = [...index.parts.flatMap((part) => part.expression ?? []), ...(index.where ? [index.where] : [])];
  const isPlain = index.method === undefined && index.parts.every((part) => !part.opclass && !part.length);
  return [
    ...onColumns(table, columns, ...provided(!isPlain, 'retyped')),
    ...expressions.flatMap((sql) => ofExpression(sql, table, lookup, 'retyped', 'redefined')),
  ];
}

export function ofForeignKey(key: ForeignKey, table: Table, lookup: Lookup): Dependency[] {
  const { foreignKeysNeedIndex } = lookup.capabilities;
  const backing = foreignKeysNeedIndex ? backingKeys(table, key.columns, lookup.capabilities).slice(0, 1) : [];
  const target = lookup.table(key.references);
  const referenced = (target ? keysOf(target) : []).filter((each) =>
    foreignKeysNeedIndex ? startsWith(each, key.referencedColumns) : each.unique && isOn(each, key.referencedColumns),
  );
  return [
    ...onColumns(table, key.columns, 'retyped', 'restated'),
    ...[...backing, ...referenced].map(({ object }) => firmly(keyOf(object), 'removed')),
    ...(target
      ? [firmly(tableKey(target), 'removed'), ...onColumns(target, key.referencedColumns, 'retyped', 'restated')]
      : onNamed(key.references, lookup)),
  ];
}

export function ofTrigger({ action, when, columns = [] }: Trigger, table: Table, lookup: Lookup): Dependency[] {
  const onCondition = [
    ...onColumns(table, columns, 'retyped'),
    ...(when ? ofExpression(when, table, lookup, 'retyped') : []),
  ];
  if (action.kind === 'call') return [...onCondition, ...onNamed(action.routine, lookup)];
  // MySQL looks up NEW.x and OLD.x when it creates the trigger.
  const onBody = columnsIn(action.body, table, lookup).map((column) => firmly(column));
  const onSibling = action.follows ? [firmly(memberKey('trigger', table, action.follows), 'removed')] : [];
  return [...onCondition, ...onBody, ...onSibling];
}

export function ofPartition({ parent }: Partition, table: Table): Dependency[] {
  return parent === undefined ? [] : [firmly(memberKey('partition', table, parent), 'removed')];
}

function ofExpression(sql: string, table: Table, lookup: Lookup, ...brokenBy: Disturbance[]): Dependency[] {
  const renamed = provided(!lookup.capabilities.expressionsFollowRenames, 'renamed');
  const called = lookup.names
    .mentionedIn(sql)
    .filter(({ kind, isType }) => kind === 'routine' || kind === 'sql' || isType);
  return [
    ...columnsIn(sql, table, lookup).map((column) => firmly(column, 'removed', 'relabelled', ...renamed, ...brokenBy)),
    ...called.map(({ key }): Dependency => ({ on: key, brokenBy: ['removed', ...brokenBy], order: 'likely' })),
  ];
}

function onColumns(table: Table, columns: readonly string[], ...brokenBy: Disturbance[]): Dependency[] {
  return columns.map((column) => firmly(memberKey('column', table, column), 'removed', ...brokenBy));
}

function onNamed(name: QualifiedName, lookup: Lookup): Dependency[] {
  const found = lookup.names.named(displayName(name)).filter(({ kind }) => kind === 'routine' || kind === 'sql');
  return found.map(({ key }) => firmly(key, 'removed'));
}
