import type { Grant, ManagedRole } from './access';
import type { Table } from './table';
import type { Composite, Domain } from './user-types';

/**
 * A whole schema for one dialect, as plain, immutable, JSON-safe data.
 *
 * Equal schemas have equal ingots: every name is spelt out, every type is canonical, and whatever has its default
 * value is absent, never `false` or `null`. The order of a list of objects carries no meaning, except that a new table
 * gets its columns in the order given. `className`, `property` and `junction` only help to recognise a rename.
 */
export interface Ingot {
  readonly tables: readonly Table[];
  readonly enums: readonly EnumType[];
  readonly domains: readonly Domain[];
  readonly composites: readonly Composite[];
  readonly views: readonly View[];
  readonly routines: readonly Routine[];
  readonly sequences: readonly Sequence[];
  readonly extensions: readonly Extension[];
  readonly sqlObjects: readonly SqlObject[];
  readonly roles: readonly ManagedRole[];
  readonly grants: readonly Grant[];
}

export const EMPTY_INGOT: Ingot = {
  tables: [],
  enums: [],
  domains: [],
  composites: [],
  views: [],
  routines: [],
  sequences: [],
  extensions: [],
  sqlObjects: [],
  roles: [],
  grants: [],
};

export interface QualifiedName {
  /** Absent for the project's default schema, which the connection's search path supplies. */
  readonly schema?: string;
  readonly name: string;
}

/** A named enum. A dialect without them keeps the values on the column's type. */
export interface EnumType extends QualifiedName {
  readonly values: readonly string[];
}

export interface View extends QualifiedName {
  readonly className?: string;
  /** The query, without a closing semicolon. */
  readonly sql: string;
  readonly materialized?: true;
  /** Whose privileges the query runs with. Absent: the view's owner's. */
  readonly security?: 'invoker';
  readonly checkOption?: 'LOCAL' | 'CASCADED';
  readonly algorithm?: 'MERGE' | 'TEMPTABLE';
}

/** A stored function or procedure. On PostgreSQL, a trigger's function is one too. */
export interface Routine extends QualifiedName {
  /** The text between the parentheses. It tells overloads apart. */
  readonly parameters: string;
  /** Absent for a procedure. */
  readonly returns?: string;
  /** PostgreSQL only, and always present there. */
  readonly language?: string;
  /** The clauses before the body, such as `IMMUTABLE STRICT` or `DETERMINISTIC READS SQL DATA`. */
  readonly attributes?: string;
  readonly body: string;
}

/** Numbers are decimal text, since a bigint does not survive JSON. */
export interface SequenceOptions {
  /** Absent: the owning column's type, or bigint for a sequence of its own. */
  readonly type?: string;
  readonly start?: string;
  readonly increment?: string;
  readonly min?: string;
  readonly max?: string;
  readonly cache?: string;
  readonly cycle?: true;
}

/** A sequence that no column owns. */
export interface Sequence extends QualifiedName, SequenceOptions {}

export type Extension = QualifiedName;

/**
 * Whatever has no model of its own. An object whose SQL or type mentions this one's name depends on it, so the name
 * should be that of the thing it creates.
 */
export interface SqlObject {
  readonly name: string;
  /** One statement an entry. */
  readonly up: readonly string[];
  readonly down: readonly string[];
  /** Names of tables, views, routines, enums, sequences, extensions, schemas or other SQL objects. */
  readonly dependsOn?: readonly string[];
  /** Another tool's notes about the schema, which follow from the entities: they are no data, and never drift. */
  readonly bookkeeping?: true;
}
