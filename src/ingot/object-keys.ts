import type { QualifiedName } from './ingot';
import { keyPart, nameKey } from './names';
import type { MemberKind, SchemaObject } from './objects';

/** `table:people`, `column:crm.people.name`, `routine:add(a integer)`. Patches store these. */
export type ObjectKey = string;

export function tableKey(table: QualifiedName): ObjectKey {
  return `table:${nameKey(table)}`;
}

export function enumKey(name: QualifiedName): ObjectKey {
  return `enum:${nameKey(name)}`;
}

/** A table has at most one of these, whatever its name, so that two branches cannot each add one. */
export function isSoleKind(kind: string): boolean {
  return kind === 'primaryKey' || kind === 'rowSecurity';
}

export function memberKey(kind: MemberKind, table: QualifiedName, name: string): ObjectKey {
  return isSoleKind(kind) ? `${kind}:${nameKey(table)}` : `${kind}:${nameKey(table)}.${keyPart(name)}`;
}

export function keyOf(object: SchemaObject): ObjectKey {
  if ('table' in object) return memberKey(object.kind, object.table, object.definition.name);
  if (object.kind === 'grant') return `grant:${object.definition.name}`;
  const key = `${object.kind}:${nameKey(object.definition)}`;
  return object.kind === 'routine' ? `${key}(${object.definition.parameters})` : key;
}
