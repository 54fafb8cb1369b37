import type { QualifiedName } from '../../../../../ingot/ingot';
import type { LiftScope } from '../../../../../ingot/lift';
import { memberKey } from '../../../../../ingot/object-keys';
import type { ObjectOf, TableMember } from '../../../../../ingot/objects';
import type { Deferrable, IndexPart, ReferentialAction, TriggerEvent } from '../../../../../ingot/table';
import { Cursor } from '../../../../../sql/cursor';
import type { Statement } from '../../../../../sql/statement';
import { isName, textOf, type SqlToken } from '../../../../../sql/tokens';
import { flag, unless } from '../../../../shared/catalog/catalog-text';
import { expressionIn, qualifiedOf, takeList, takeNames } from './reading';

const EVENTS: readonly TriggerEvent[] = ['INSERT', 'UPDATE', 'DELETE', 'TRUNCATE'];

/** From past the word `CONSTRAINT`. */
export function readConstraint(
  cursor: Cursor,
  table: QualifiedName,
  { sql, other }: LiftScope,
): TableMember | undefined {
  const name = cursor.next()?.value ?? '';
  const read = (): TableMember | undefined => {
    if (cursor.take('primary key'))
      return { kind: 'primaryKey', table, definition: { name, columns: takeNames(cursor) } };
    if (cursor.take('unique')) {
      const nullsNotDistinct = flag(cursor.take('nulls not distinct') !== undefined);
      return {
        kind: 'unique',
        table,
        definition: { name, nullsNotDistinct, columns: takeNames(cursor), deferrable: takeDeferral(cursor) },
      };
    }
    if (cursor.take('check')) {
      const twin = other.get(memberKey('check', table, name));
      const known = twin?.kind === 'check' ? twin.definition.expression : undefined;
      return { kind: 'check', table, definition: { name, expression: expressionIn(cursor.skip(), sql, known) } };
    }
    if (!cursor.take('foreign key')) return undefined;
    const columns = takeNames(cursor);
    cursor.take('references');
    const target = { references: qualifiedOf(cursor.name()), referencedColumns: takeNames(cursor) };
    const actions: Record<string, ReferentialAction | undefined> = {};
    for (let event; (event = cursor.take('on delete', 'on update'));)
      actions[event] = cursor
        .take('cascade', 'restrict', 'set null', 'set default')
        ?.toUpperCase() as ReferentialAction;
    const { 'on delete': onDelete, 'on update': onUpdate } = actions;
    return {
      kind: 'foreignKey',
      table,
      definition: { name, columns, ...target, onDelete, onUpdate, deferrable: takeDeferral(cursor) },
    };
  };
  const constraint = read();
  return cursor.isDone ? constraint : undefined;
}

function takeDeferral(cursor: Cursor): Deferrable | undefined {
  if (!cursor.take('deferrable')) return undefined;
  return cursor.take('initially deferred') ? 'deferred' : 'immediate';
}

export function readIndex(
  { modifiers, name: [name], rest }: Statement,
  { sql, other }: LiftScope,
): ObjectOf<'index'> | undefined {
  const cursor = new Cursor(rest);
  if (!name || !cursor.take('on')) return undefined;
  const table = qualifiedOf(cursor.name());
  const twin = other.get(memberKey('index', table, name.value));
  const known = twin?.kind === 'index' ? twin.definition : undefined;
  const method = unless(cursor.take('using') && cursor.next()?.value, 'btree');
  const parts = takeList(cursor).map((item, i) => readPart(item, sql, known?.parts[i]?.expression));
  const definition = {
    name: name.value,
    parts: parts.filter((part) => part !== undefined),
    unique: flag(modifiers.includes('unique')),
    method,
    include: cursor.take('include') === undefined ? undefined : takeNames(cursor),
    nullsNotDistinct: flag(cursor.take('nulls not distinct') !== undefined),
    storage: cursor.take('with') && takeStorage(cursor),
    where: cursor.take('where') && expressionIn(cursor.until(), sql, known?.where),
  };
  return cursor.isDone && !parts.includes(undefined) ? { kind: 'index', table, definition } : undefined;
}

/** As the catalog lists the parameters. */
export function takeStorage(cursor: Cursor): string {
  return takeList(cursor)
    .map((item) => item.map(({ value }) => value).join(''))
    .join(', ');
}

function readPart(item: readonly SqlToken[], sql: string, known: string | undefined): IndexPart | undefined {
  const cursor = new Cursor(item);
  const key = [...(cursor.sees('(') ? [] : cursor.name()), ...(cursor.sees('(') ? cursor.skip() : [])];
  const [first, more] = key;
  const part = {
    ...(first && !more && isName(first) ? { column: first.value } : { expression: expressionIn(key, sql, known) }),
    collation: cursor.take('collate') && cursor.next()?.value,
    opclass: cursor.isDone || cursor.sees('desc', 'nulls') ? undefined : textOf(cursor.name(), sql),
    descending: flag(cursor.take('desc') !== undefined),
    nulls: cursor.take('nulls') === undefined ? undefined : (cursor.next()?.value.toUpperCase() as IndexPart['nulls']),
  };
  return cursor.isDone ? part : undefined;
}

export function readTrigger(
  { modifiers, name: [name], rest }: Statement,
  { sql, other }: LiftScope,
): ObjectOf<'trigger'> | undefined {
  const cursor = new Cursor(rest);
  const timing = cursor.take('before', 'after') === 'before' ? 'BEFORE' : 'AFTER';
  const causes = new Cursor(cursor.until('on')).split('or');
  const named = causes.flatMap((cause) => cause.slice(2)).filter(isName);
  cursor.take('on');
  const table = qualifiedOf(cursor.name());
  const level = cursor.take('for each row', 'for each statement');
  if (!name || !level || modifiers.length > 0 || rest[0]?.value === 'instead') return undefined;
  const twin = other.get(memberKey('trigger', table, name.value));
  const when =
    cursor.take('when') &&
    expressionIn(cursor.skip(), sql, twin?.kind === 'trigger' ? twin.definition.when : undefined);
  if (!cursor.take('execute function')) return undefined;
  const [routine, given] = [qualifiedOf(cursor.name()), takeNames(cursor)];
  const definition = {
    name: name.value,
    timing,
    events: EVENTS.filter((event) => causes.some(([first]) => first?.value === event.toLowerCase())),
    columns: named.length > 0 ? named.map(({ value }) => value) : undefined,
    perStatement: flag(level === 'for each statement'),
    when,
    action: { kind: 'call', routine, arguments: given.length > 0 ? given : undefined },
  } as const;
  return cursor.isDone ? { kind: 'trigger', table, definition } : undefined;
}
