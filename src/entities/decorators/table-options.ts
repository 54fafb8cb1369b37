import type { SqlCondition } from './column-options';
import type { Sql } from './sql';

/** A column's name or its property's. */
type ColumnName = string;

export type AnyCase<Word extends string> = Word | Lowercase<Word>;

/** `true` is `'immediate'`. PostgreSQL only. */
export type Deferrability = boolean | 'immediate' | 'deferred';

export interface UniqueSettings {
  readonly name?: string;
  readonly columns: readonly ColumnName[];
  readonly nullsNotDistinct?: boolean;
  readonly deferrable?: Deferrability;
}

export interface CheckSettings {
  readonly name?: string;
  readonly check: SqlCondition;
}

export interface PartitionSettings {
  readonly name: string;
  /** `FROM (0) TO (10)`, `IN (1, 2)`, `WITH (MODULUS 4, REMAINDER 0)` or `DEFAULT`. On MySQL, `LESS THAN (10)` too. */
  readonly bounds?: string;
  readonly partitions?: readonly PartitionSettings[];
  readonly comment?: string;
  /** PostgreSQL, as are the rest. Default: its parent's. */
  readonly schema?: string;
  readonly partitionBy?: string;
  readonly storage?: string;
  /** Names for its parts of the table's keys and indexes, by their names. Default: those that the server gives. */
  readonly indexNames?: Readonly<Record<string, string>>;
}

export interface TableOptions {
  /** PostgreSQL. */
  readonly schema?: string;
  readonly primaryKeys?: readonly ColumnName[];
  /** PostgreSQL. */
  readonly primaryKeyName?: string;
  readonly unique?: readonly ColumnName[] | UniqueSettings | readonly (readonly ColumnName[] | UniqueSettings)[];
  readonly checkConstraint?: CheckSettings | readonly CheckSettings[];
  /** Names that come from the class or a property are turned to snake case. */
  readonly underscored?: boolean;
  readonly comment?: string;
  /** What follows `PARTITION BY`: `RANGE (day)`. */
  readonly partitionBy?: string;
  readonly partitions?: readonly PartitionSettings[];
  /** PostgreSQL: the text inside `WITH (...)`. */
  readonly storage?: string;
  /** PostgreSQL: roles reach only the rows that a `@Policy` allows. `'forced'` binds the table's owner too. */
  readonly rowSecurity?: boolean | 'forced';
  /** MySQL, as are `charset`, `collation` and `rowFormat`. */
  readonly engine?: string;
  readonly charset?: string;
  readonly collation?: string;
  readonly rowFormat?: string;
}

export interface TableSettings {
  /** Default: the class's name. */
  readonly name?: string;
  /** The table's former name. Harmless once that rename is in a migration. */
  readonly renamedFrom?: string;
  readonly options?: TableOptions;
}

/** Has either `name` or `expression`. */
export interface IndexColumn {
  readonly name?: ColumnName;
  readonly expression?: string | Sql;
  readonly order?: AnyCase<'ASC' | 'DESC'>;
  /** MySQL: the length of the prefix to index. */
  readonly length?: number;
  /** PostgreSQL, as are `opclass` and `collation`. */
  readonly nulls?: AnyCase<'FIRST' | 'LAST'>;
  readonly opclass?: string;
  readonly collation?: string;
}

export interface IndexOptions {
  readonly isUnique?: boolean;
  readonly nullsNotDistinct?: boolean;
  /** PostgreSQL: makes the index partial. */
  readonly condition?: SqlCondition;
  /** PostgreSQL's `INCLUDE`. */
  readonly included?: readonly ColumnName[];
  readonly isHash?: boolean;
  readonly isGin?: boolean;
  readonly isGist?: boolean;
  readonly isSpgist?: boolean;
  readonly isBrin?: boolean;
  readonly isFulltext?: boolean;
  readonly isSpatial?: boolean;
  /** Any other access method, such as `'hnsw'`. */
  readonly method?: string;
  /** PostgreSQL: the text inside `WITH (...)`. */
  readonly storage?: string;
  readonly comment?: string;
}

export interface IndexSettings {
  readonly indexName?: string;
  /** On a property, the default is its column. */
  readonly columns?: readonly (ColumnName | IndexColumn)[];
  readonly options?: IndexOptions;
}

export enum TriggerTimingsTypes {
  BEFORE = 'BEFORE',
  AFTER = 'AFTER',
}

export enum TriggerEventsTypes {
  INSERT = 'INSERT',
  UPDATE = 'UPDATE',
  DELETE = 'DELETE',
  TRUNCATE = 'TRUNCATE',
}

export interface TriggerSettings {
  readonly name?: string;
  readonly timing: AnyCase<`${TriggerTimingsTypes}`>;
  /** PostgreSQL takes several. */
  readonly event: AnyCase<`${TriggerEventsTypes}`> | readonly AnyCase<`${TriggerEventsTypes}`>[];
  /** PostgreSQL's `UPDATE OF`. */
  readonly columns?: readonly ColumnName[];
  /** PostgreSQL's `FOR EACH STATEMENT`. */
  readonly perStatement?: boolean;
  readonly when?: SqlCondition;
  /** The body: PL/pgSQL on PostgreSQL, a statement on MySQL. */
  readonly triggerFunction?: string | Sql;
  /** A class, or an object, whose method `functionName` returns the body. */
  readonly functions?: object;
  readonly functionName?: string;
  /** PostgreSQL: names the body's function. Without a body, the trigger calls an existing function of this name. */
  readonly triggerFunctionName?: string;
  readonly triggerFunctionSchema?: string;
  /** PostgreSQL: what the function finds in `TG_ARGV`. */
  readonly arguments?: readonly string[];
}

export interface ViewSettings {
  /** Default: the class's name. */
  readonly name?: string;
  readonly schema?: string;
  readonly sql: string | Sql;
  /** PostgreSQL. */
  readonly materialized?: boolean;
  /** Whose privileges the query runs with. Default: `'definer'`. */
  readonly security?: AnyCase<'DEFINER' | 'INVOKER'>;
  readonly checkOption?: AnyCase<'LOCAL' | 'CASCADED'>;
  /** MySQL. */
  readonly algorithm?: AnyCase<'UNDEFINED' | 'MERGE' | 'TEMPTABLE'>;
}
