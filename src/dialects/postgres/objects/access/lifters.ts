import { policyRoles, rowSecurityOf, type Policy } from '../../../../ingot/access';
import type { QualifiedName } from '../../../../ingot/ingot';
import type { Lifter } from '../../../../ingot/lift';
import { keyOf, memberKey, tableKey } from '../../../../ingot/object-keys';
import type { SchemaObject } from '../../../../ingot/objects';
import { Cursor } from '../../../../sql/cursor';
import { textOf } from '../../../../sql/tokens';
import { compact } from '../../../../support/compact';
import { flag } from '../../../shared/catalog/catalog-text';
import { asCondition } from './policies';

const liftPolicy: Lifter = ({ tokens }, { sql, own }) => {
  const cursor = new Cursor(tokens);
  const name = cursor.take('create policy') && cursor.next()?.value;
  const table = cursor.take('on') ? tableAt(cursor) : undefined;
  if (!name || !table || !own.has(tableKey(table))) return undefined;
  const restrictive = flag(cursor.take('as permissive', 'as restrictive') === 'as restrictive');
  const command = cursor.take('for') && cursor.take('all', 'select', 'insert', 'update', 'delete')?.toUpperCase();
  const roles: string[] = [];
  for (let more = cursor.take('to'); more; more = cursor.take(',')) {
    if (cursor.sees('current_user', 'current_role', 'session_user')) return undefined;
    roles.push(cursor.next()?.value ?? '');
  }
  const condition = (phrase: string): string | undefined =>
    cursor.take(phrase) && asCondition(textOf(cursor.skip(), sql));
  const definition = compact<Policy>({
    name,
    for: command === 'ALL' ? undefined : (command as Policy['for']),
    to: policyRoles(roles),
    using: condition('using'),
    withCheck: condition('with check'),
    restrictive,
  });
  const policy: SchemaObject = { kind: 'policy', table, definition };
  return cursor.isDone && !own.has(keyOf(policy)) ? [policy] : undefined;
};

const liftRowSecurity: Lifter = ({ tokens }, { own }) => {
  const cursor = new Cursor(tokens);
  const table = cursor.take('alter table only', 'alter table') ? tableAt(cursor) : undefined;
  if (!table || !own.has(tableKey(table))) return undefined;
  const actions = cursor.takeAll('enable row level security', 'force row level security', ',');
  const says = (verb: string): boolean => actions.some((action) => action.startsWith(verb));
  // Forcing means nothing until it is enabled.
  const fits = own.has(memberKey('rowSecurity', table, '')) ? says('force') : says('enable');
  return cursor.isDone && fits ? [{ kind: 'rowSecurity', table, definition: rowSecurityOf(says('force')) }] : undefined;
};

export const ACCESS_LIFTERS: readonly Lifter[] = [liftPolicy, liftRowSecurity];

function tableAt(cursor: Cursor): QualifiedName | undefined {
  const [name, schema] = cursor
    .name()
    .map(({ value }) => value)
    .reverse();
  return name === undefined ? undefined : compact({ schema: schema === 'public' ? undefined : schema, name });
}
