import type { Where } from '../../conditions/where';
import type { Sql } from './sql';

/** SQL as a string or a `sql` template, or a condition object from `where`. */
export type SqlCondition = string | Sql | Where;

/** A list of strings, or a TypeScript enum. */
export type EnumValues = readonly string[] | Readonly<Record<string, string | number>>;

/** Use a bigint or a string for what is beyond `Number.MAX_SAFE_INTEGER`. */
export type WholeNumber = number | bigint | string;

export interface SequenceSettings {
  readonly startWith?: WholeNumber;
  readonly incrementBy?: WholeNumber;
  readonly minValue?: WholeNumber;
  readonly maxValue?: WholeNumber;
  readonly cache?: WholeNumber;
  readonly isCycle?: boolean;
}

export interface TypeOptions {
  /** An SQL type in any letter case, such as `'INTEGER'` or `'varchar(20)'`. As `sql`, it is taken as it stands. */
  readonly type?: string | Sql;
  readonly length?: number;
  readonly precision?: number;
  readonly scale?: number;
  /** MySQL. */
  readonly isUnsigned?: boolean;
  /** MySQL. */
  readonly isZerofill?: boolean;
  /** MySQL. */
  readonly displayWidth?: number;
  /** The server numbers the rows: an identity on PostgreSQL, `AUTO_INCREMENT` on MySQL. */
  readonly isAutoIncrement?: boolean;
  /** Of an `ENUM` or a `SET`. */
  readonly values?: EnumValues;
  /** MySQL. */
  readonly charset?: string;
  readonly collation?: string;
}

export interface ColumnOptions extends TypeOptions, SequenceSettings {
  /** The same as `type`. */
  readonly dataType?: string | Sql;
  /** PostgreSQL. */
  readonly array?: boolean;
  /** Default: true, unless the column is in the primary key or generates its values. */
  readonly nullable?: boolean;
  /** A value; a string is a literal, except `CURRENT_TIMESTAMP` and its kin. An expression is written with `sql`. */
  readonly defaultValue?: unknown;
  /** MySQL's `ON UPDATE`. */
  readonly onUpdate?: string | Sql;
  readonly primary?: boolean;
  readonly unique?: boolean;
  /** With `unique`, on PostgreSQL 15 and later. */
  readonly nullsNotDistinct?: boolean;
  readonly check?: SqlCondition;
  readonly nameOfCheckConstraint?: string;
  /** The enum's type on PostgreSQL. Columns that give the same name share it, and only one needs the `values`. */
  readonly enumName?: string;
  readonly enumSchema?: string;
  /** PostgreSQL: an identity that is `GENERATED ALWAYS`. */
  readonly always?: boolean;
  /** PostgreSQL: the sequence behind an identity or a serial. */
  readonly sequenceName?: string;
  /** PostgreSQL: the sequence's type, where it is not the column's. */
  readonly sequenceType?: string;
  readonly comment?: string;
}

export interface ColumnNaming {
  /** Default: the property's name. */
  readonly name?: string;
  /** The column's former name. Harmless once that rename is in a migration. */
  readonly renamedFrom?: string;
}

export interface ColumnSettings extends ColumnNaming {
  readonly options?: ColumnOptions;
}

export interface PrimaryGeneratedColumnSettings extends ColumnNaming, ColumnOptions {}

export interface ComputedColumnSettings extends ColumnNaming, ColumnOptions {
  /** The SQL expression. */
  readonly calculate: string | Sql;
  /** Default: true on PostgreSQL, false on MySQL. */
  readonly stored?: boolean;
}
