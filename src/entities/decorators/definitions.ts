import { announce } from '../annotations';
import type { Granting, SchemaGrantDefinition } from './access-options';
import type { EnumValues, SequenceSettings } from './column-options';
import type { Sql } from './sql';

/** An object of the schema that has no class. Export it from any entity file. */
export interface Definition {
  readonly kind: 'orm-cli.definition';
  /** The function that made it. */
  readonly definer: string;
  readonly settings: unknown;
}

interface Named {
  readonly name: string;
  /** PostgreSQL. */
  readonly schema?: string;
}

export interface EnumDefinition<Values extends EnumValues = EnumValues> extends Named {
  readonly values: Values;
}

interface TypedDefinition {
  /** An SQL type, such as `'varchar(20)'` or `'integer[]'`, or the name of an enum, a domain or a composite type. */
  readonly type: string | Sql;
  readonly collation?: string;
}

export interface DomainDefinition extends Named, TypedDefinition {
  /** Default: true. */
  readonly nullable?: boolean;
  /** As for a column. */
  readonly defaultValue?: unknown;
  /** A condition on `VALUE`, or several by their names. */
  readonly check?: string | Sql | Readonly<Record<string, string | Sql>>;
  readonly comment?: string;
}

export interface FieldDefinition extends TypedDefinition {
  readonly name: string;
}

export interface CompositeDefinition extends Named {
  readonly fields: readonly FieldDefinition[];
  readonly comment?: string;
}

export interface SequenceDefinition extends Named, SequenceSettings {
  /** PostgreSQL. Default: `BIGINT`. */
  readonly type?: string;
  /** PostgreSQL. */
  readonly grants?: readonly Granting<'USAGE' | 'SELECT' | 'UPDATE'>[];
}

export interface ProcedureDefinition extends Named {
  /** The text between the parentheses. */
  readonly parameters?: string;
  /** PostgreSQL. Default: `plpgsql` for a body that starts with `BEGIN` or `DECLARE`, otherwise `sql`. */
  readonly language?: string;
  /** The clauses before the body, such as `IMMUTABLE STRICT` or `DETERMINISTIC`. */
  readonly attributes?: string;
  readonly body: string | Sql;
  /** PostgreSQL. */
  readonly grants?: readonly Granting<'EXECUTE'>[];
}

export interface FunctionDefinition extends ProcedureDefinition {
  readonly returns: string;
}

export interface SqlDefinition {
  /** The name of the thing that it creates. Whatever mentions this name is created after it. */
  readonly name: string;
  /** One statement, or a list of them. */
  readonly up: string | Sql | readonly (string | Sql)[];
  readonly down: string | Sql | readonly (string | Sql)[];
  /** Names of the objects that must exist first. */
  readonly dependsOn?: readonly string[];
}

function define(definer: string, settings: unknown): Definition {
  const definition = { kind: 'orm-cli.definition', definer, settings } as const;
  announce(definition);
  return definition;
}

export function isDefinition(value: unknown): value is Definition {
  return typeof value === 'object' && value !== null && (value as Partial<Definition>).kind === 'orm-cli.definition';
}

/** A PostgreSQL extension. */
export function defineExtension(name: string, options?: { readonly schema?: string }): Definition {
  return define('defineExtension', { name, ...options });
}

/**
 * An enum that columns name with `enumName`. On PostgreSQL the type exists even if none does.
 * The result keeps the values, so that a type can be made of them: `(typeof mood.values)[number]`.
 */
export function defineEnum<const Values extends EnumValues>(
  definition: EnumDefinition<Values>,
): Definition & { readonly values: Values } {
  return Object.assign(define('defineEnum', definition), { values: definition?.values });
}

/** A PostgreSQL type with rules of its own. A column has it by giving its name as the type. */
export function defineDomain(definition: DomainDefinition): Definition {
  return define('defineDomain', definition);
}

/** A PostgreSQL type whose values have several fields. */
export function defineComposite(definition: CompositeDefinition): Definition {
  return define('defineComposite', definition);
}

/** A sequence that no column owns, on PostgreSQL or MariaDB. */
export function defineSequence(definition: SequenceDefinition): Definition {
  return define('defineSequence', definition);
}

/** A stored function. */
export function defineFunction(definition: FunctionDefinition): Definition {
  return define('defineFunction', definition);
}

/** A stored procedure. */
export function defineProcedure(definition: ProcedureDefinition): Definition {
  return define('defineProcedure', definition);
}

/** Privileges on a PostgreSQL schema. */
export function defineGrant(definition: SchemaGrantDefinition): Definition {
  return define('defineGrant', definition);
}

/** Whatever has no model of its own, such as an aggregate. A change to it runs the old `down` and the new `up`. */
export function defineSql(definition: SqlDefinition): Definition {
  return define('defineSql', definition);
}
