import type { QualifiedName } from './ingot';

/** Stands for every role. */
export const PUBLIC = 'PUBLIC';

/** A role whose privileges are exactly those of the ingot's grants. The role itself belongs to the server. */
export interface ManagedRole {
  readonly name: string;
}

/** A table has it, or not. */
export interface RowSecurity {
  readonly name: 'row security';
  /** The policies bind the table's owner too. */
  readonly forced?: true;
}

export function rowSecurityOf(forced: boolean): RowSecurity {
  return forced ? { name: 'row security', forced } : { name: 'row security' };
}

export interface Policy {
  readonly name: string;
  /** Absent for all four. */
  readonly for?: 'SELECT' | 'INSERT' | 'UPDATE' | 'DELETE';
  /** Sorted. Absent for every role. */
  readonly to?: readonly string[];
  readonly using?: string;
  readonly withCheck?: string;
  readonly restrictive?: true;
}

/** What privileges are held on. A sequence may be a column's. A schema's `name` is empty for the default one. */
export interface Securable extends QualifiedName {
  readonly kind: 'table' | 'view' | 'sequence' | 'function' | 'procedure' | 'schema';
  readonly parameters?: string;
}

export interface Right {
  readonly privilege: string;
  /** Absent where it is held on the whole object. */
  readonly column?: string;
  /** The role may pass it on. */
  readonly grantable?: true;
}

/** All that one role may do with one object. */
export interface Grant {
  /** A phrase, derived from `on` and `role`. */
  readonly name: string;
  readonly on: Securable;
  readonly role: string;
  /** Sorted, and never empty. */
  readonly rights: readonly Right[];
}

/** `public` in any letter case is the keyword, since no role can be called so. */
export function roleName(written: string): string {
  return written.toUpperCase() === PUBLIC ? PUBLIC : written;
}

/** A policy's roles as an ingot has them. */
export function policyRoles(written: readonly string[] = []): readonly string[] | undefined {
  const roles = [...new Set(written.map(roleName))].sort();
  return roles.length === 0 || roles.includes(PUBLIC) ? undefined : roles;
}

/** How the name starts of each SQL object that a pull writes for a role's default privileges. */
export function defaultsPrefix(role: string): string {
  return `default privileges of ${role} on `;
}
