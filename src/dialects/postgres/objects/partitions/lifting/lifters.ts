import type { QualifiedName } from '../../../../../ingot/ingot';
import type { Lifter, LiftScope } from '../../../../../ingot/lift';
import { displayName, nameOf, sameName } from '../../../../../ingot/names';
import { keyOf, memberKey, tableKey } from '../../../../../ingot/object-keys';
import type { ObjectOf, SchemaObject } from '../../../../../ingot/objects';
import { Cursor } from '../../../../../sql/cursor';
import { textOf, type SqlToken } from '../../../../../sql/tokens';
import { liftOwnership, readColumn } from './columns';
import { readConstraint, readIndex, readTrigger, takeStorage } from './members';
import { partitionNamed, qualifiedOf, takeList } from './reading';

/** An earlier release pulled a partition as a table of its own, and then attached it. */
const liftTable: Lifter = ({ verb, kind, modifiers, name, rest }, scope) => {
  const [cursor, table] = [new Cursor(rest), qualifiedOf(name)];
  if (verb !== 'create' || kind !== 'table' || modifiers.length > 0 || !cursor.sees('(')) return undefined;
  const items = takeList(cursor);
  const partitionBy = cursor.take('partition by') && textOf(cursor.until(), scope.sql);
  if (!cursor.isDone || scope.own.has(tableKey(table)) || partitionNamed(table, scope.own)) return undefined;

  const twin = partitionNamed(table, scope.other);
  if (twin) {
    if (!scope.own.has(tableKey(twin.table))) return undefined;
    const constraints = items.flatMap(([first, second]) =>
      first?.value === 'constraint' ? `constraint ${second?.value} on` : [],
    );
    const raw = ['columns of', ...constraints].flatMap(
      (what) => scope.other.get(sqlKey(`${what} ${displayName(table)}`)) ?? [],
    );
    return [{ ...twin, definition: { ...table, partitionBy, indexNames: twin.definition.indexNames } }, ...raw];
  }
  if (partitionBy === undefined) return undefined;
  const members = items.map((item): SchemaObject | undefined => {
    const inner = new Cursor(item);
    if (inner.take('constraint')) {
      const raw = scope.other.get(sqlKey(`constraint ${inner.peek()?.value} on ${displayName(table)}`));
      return raw ?? readConstraint(inner, table, scope);
    }
    const definition = readColumn(item, table, scope);
    return definition && { kind: 'column', table, definition };
  });
  if (members.includes(undefined)) return undefined;
  return [{ kind: 'table', definition: { ...table, partitionBy } }, ...members.filter((each) => each !== undefined)];
};

const liftPartition: Lifter = ({ verb, kind, modifiers, name, rest }, scope) => {
  const [cursor, own] = [new Cursor(rest), qualifiedOf(name)];
  if (verb !== 'create' || kind !== 'table' || modifiers.length > 0 || !cursor.take('partition of')) return undefined;
  const whole = tableOrPartition(qualifiedOf(cursor.name()), scope);
  if (!whole || tableOrPartition(own, scope)) return undefined;
  const text = (tokens: readonly SqlToken[]): string => textOf(tokens, scope.sql);
  const clause = (): SqlToken[] => [...cursor.skip(), ...cursor.until('partition by', 'using', 'with', 'tablespace')];
  const bounds = cursor.take('for values') ? text(clause()) : cursor.take('default')?.toUpperCase();
  const partitionBy = cursor.take('partition by') && text(clause());
  const storage = cursor.take('with') && takeStorage(cursor);
  if (!bounds || !cursor.isDone) return undefined;
  const [table, parent] = whole.kind === 'table' ? [nameOf(whole.definition)] : [whole.table, whole.definition.name];
  return [{ kind: 'partition', table, definition: { ...own, parent, bounds, partitionBy, storage } }];
};

const liftAlteration: Lifter = ({ verb, kind, name, rest }, scope) => {
  const cursor = new Cursor(rest);
  const target = verb === 'alter' && kind === 'table' ? tableOrPartition(qualifiedOf(name), scope) : undefined;
  if (!target) return undefined;
  if (cursor.take('attach partition')) {
    const partition = partitionNamed(qualifiedOf(cursor.name()), scope.own);
    const bounds = cursor.take('for values')
      ? textOf(cursor.until(), scope.sql)
      : cursor.take('default')?.toUpperCase();
    const parent = target.kind === 'partition' ? target.definition.name : undefined;
    return partition && [{ ...partition, definition: { ...partition.definition, parent, bounds } }];
  }
  if (cursor.sees('set (') && cursor.take('set')) {
    const storage = [target.definition.storage ?? [], takeStorage(cursor)].flat().join(', ');
    return cursor.isDone ? [edited(target, { storage })] : undefined;
  }
  const constraint =
    target.kind === 'table' && cursor.take('add constraint') && readConstraint(cursor, qualifiedOf(name), scope);
  if (!constraint) return undefined;
  const tables = [constraint.table, ...(constraint.kind === 'foreignKey' ? [constraint.definition.references] : [])];
  return tables.some((each) => isPartitioned(each, scope)) && !scope.own.has(keyOf(constraint))
    ? [constraint]
    : undefined;
};

const liftMember: Lifter = (statement, scope) => {
  const read = statement.kind === 'index' ? readIndex : statement.kind === 'trigger' ? readTrigger : undefined;
  const member = statement.verb === 'create' ? read?.(statement, scope) : undefined;
  if (!member || scope.own.has(keyOf(member))) return undefined;
  if (isPartitioned(member.table, scope)) return [member];
  // An index that is the partition's alone stays raw SQL, and so never comes here.
  const partition = member.kind === 'index' ? partitionNamed(member.table, scope.own) : undefined;
  return partition && [partition];
};

const liftComment: Lifter = ({ verb, rest }, scope) => {
  const cursor = new Cursor(rest);
  const on = verb === 'comment' && cursor.take('on table', 'on column', 'on index');
  if (!on) return undefined;
  const path = cursor.name();
  const comment = cursor.take('is') && cursor.peek()?.kind === 'string' ? cursor.next()?.value : undefined;
  const target =
    comment !== undefined && cursor.isDone && commented(on, qualifiedOf(path), qualifiedOf(path.slice(0, -1)), scope);
  return target ? [edited(target, { comment })] : undefined;
};

function commented(on: string, name: QualifiedName, table: QualifiedName, scope: LiftScope): SchemaObject | undefined {
  const found =
    on === 'on table'
      ? tableOrPartition(name, scope)
      : on === 'on column'
        ? scope.own.get(memberKey('column', table, name.name))
        : [...scope.own.values()].find(
            (each) => each.kind === 'index' && sameName({ ...each.table, name: each.definition.name }, name),
          );
  return found && isPartitioned('table' in found ? found.table : found.definition, scope) ? found : undefined;
}

function tableOrPartition(name: QualifiedName, { own }: LiftScope): ObjectOf<'table' | 'partition'> | undefined {
  const table = own.get(tableKey(name));
  return table?.kind === 'table' ? table : partitionNamed(name, own);
}

function isPartitioned(name: QualifiedName, { own }: LiftScope): boolean {
  const table = own.get(tableKey(name));
  return table?.kind === 'table' && table.definition.partitionBy !== undefined;
}

function edited(object: SchemaObject, fields: { readonly comment?: string; readonly storage?: string }): SchemaObject {
  return { ...object, definition: { ...object.definition, ...fields } } as SchemaObject;
}

function sqlKey(name: string): string {
  return keyOf({ kind: 'sql', definition: { name, up: [], down: [] } });
}

export const PARTITION_LIFTERS: readonly Lifter[] = [
  liftTable,
  liftPartition,
  liftAlteration,
  liftMember,
  liftComment,
  liftOwnership,
];
