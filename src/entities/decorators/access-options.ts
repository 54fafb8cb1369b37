import type { SqlCondition } from './column-options';
import type { AnyCase } from './table-options';

export interface PolicySettings {
  readonly name: string;
  /** Default: `'ALL'`. */
  readonly for?: AnyCase<'ALL' | 'SELECT' | 'INSERT' | 'UPDATE' | 'DELETE'>;
  /** The roles that it applies to. Default: every role. */
  readonly to?: readonly string[];
  /** The rows that may be read, updated or deleted. */
  readonly using?: SqlCondition;
  /** The rows that may be written. Default: those of `using`. */
  readonly withCheck?: SqlCondition;
  /** A row must pass every restrictive policy, and one of the others. */
  readonly restrictive?: boolean;
}

type TablePrivilege = 'SELECT' | 'INSERT' | 'UPDATE' | 'DELETE' | 'TRUNCATE' | 'REFERENCES' | 'TRIGGER' | 'MAINTAIN';

export interface Granting<Privilege extends string> {
  /** Roles of the config's `roles`. */
  readonly to: readonly string[];
  readonly privileges: readonly AnyCase<Privilege | 'ALL'>[];
  readonly withGrantOption?: boolean;
}

export interface GrantSettings extends Granting<TablePrivilege | 'USAGE'> {
  /** Default: the whole table or view. */
  readonly columns?: readonly string[];
  /** Grants on the sequence that numbers this column, and not on the table. */
  readonly sequenceOf?: string;
}

export interface SchemaGrantDefinition extends Granting<'USAGE' | 'CREATE'> {
  /** Default: the project's default schema. */
  readonly schema?: string;
}
