import { createHash } from 'node:crypto';
import type { QualifiedName } from './ingot';

const HASH_LENGTH = 8;

/** Joins the parts with underscores. A name over the limit is cut, and ends in a hash of the whole. */
export function deriveName(parts: readonly string[], maxBytes: number): string {
  const name = parts.join('_');
  if (Buffer.byteLength(name) <= maxBytes) return name;
  const characters = [...name];
  while (Buffer.byteLength(characters.join('')) > maxBytes - HASH_LENGTH - 1) characters.pop();
  return `${characters.join('')}_${createHash('sha256').update(name).digest('hex').slice(0, HASH_LENGTH)}`;
}

/** A name that lasts only while a migration runs. It is not random, so that the same entities give the same SQL. */
export function interimName(name: string, purpose: string, maxBytes: number): string {
  return deriveName([name, '', purpose], maxBytes);
}

/** `crm.people`, or `people` in the default schema: for messages and flags. */
export function displayName({ schema, name }: QualifiedName): string {
  return schema === undefined ? name : `${schema}.${name}`;
}

/** Like `displayName`, but no two names give the same text: for maps. */
export function nameKey({ schema, name }: QualifiedName): string {
  return schema === undefined ? keyPart(name) : `${keyPart(schema)}.${keyPart(name)}`;
}

export function keyPart(name: string): string {
  return name.includes('.') || name.includes('"') ? JSON.stringify(name) : name;
}

export function sameName(left: QualifiedName, right: QualifiedName): boolean {
  return left.name === right.name && left.schema === right.schema;
}

/** The name alone, of any named object. */
export function nameOf({ schema, name }: QualifiedName): QualifiedName {
  return schema === undefined ? { name } : { schema, name };
}
