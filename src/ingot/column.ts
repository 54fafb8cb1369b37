import type { QualifiedName, SequenceOptions } from './ingot';

export interface Column {
  readonly name: string;
  readonly property?: string;
  readonly type: ColumnType;
  readonly nullable: boolean;
  /** Never beside `generation` or `computed`. Absent for NULL. */
  readonly default?: ColumnDefault;
  readonly generation?: Generation;
  readonly computed?: Computation;
  /** MySQL's `ON UPDATE` expression. */
  readonly onUpdate?: string;
  /** With `collation`: absent where the column inherits its table's. */
  readonly charset?: string;
  readonly collation?: string;
  readonly comment?: string;
}

export interface ColumnType {
  /**
   * The canonical, lower-case name.
   *
   * PostgreSQL: smallint, integer, bigint, numeric, real, double precision, varchar, char, text, boolean, date,
   * timestamp, timestamptz, time, timetz, interval, bit, varbit, bytea, uuid, json, jsonb, enum, ...
   * MySQL: as `information_schema.columns.data_type` has it (int, decimal, double, datetime, enum, set, json, ...).
   * A boolean there is a tinyint of display width 1.
   *
   * Any other type (a domain, an extension's) is SQL text that is written as it stands.
   */
  readonly name: string;
  /** Of character, binary and bit strings. */
  readonly length?: number;
  /** Digits of a number, or of a time's fraction of a second. */
  readonly precision?: number;
  readonly scale?: number;
  readonly array?: true;
  /** Of a named enum: an entry of `Ingot.enums`. */
  readonly enum?: QualifiedName;
  /** Of an inline enum or set. */
  readonly values?: readonly string[];
  readonly unsigned?: true;
  readonly zerofill?: true;
  readonly displayWidth?: number;
}

export type ColumnDefault =
  /** The value as the server reads it from text: `0`, `true` (`1` on MySQL), `{"a":1}`, `{x,y}`. Not quoted. */
  | { readonly kind: 'literal'; readonly value: string }
  /** SQL, without the parentheses that MySQL wants around it. */
  | { readonly kind: 'expression'; readonly sql: string };

/** The column numbers its rows. */
export type Generation =
  | { readonly kind: 'identity'; readonly sequence: OwnedSequence; readonly always?: true }
  | { readonly kind: 'serial'; readonly sequence: OwnedSequence }
  | { readonly kind: 'autoIncrement'; readonly start?: string };

/** It lives in its table's schema. */
export interface OwnedSequence extends SequenceOptions {
  readonly name: string;
}

export interface Computation {
  readonly expression: string;
  readonly stored: boolean;
}
