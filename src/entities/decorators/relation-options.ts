import type { EntityClass } from '../annotations';
import type { AnyCase, Deferrability } from './table-options';

/** A table's name (`users`, `crm.users`), or a function that returns its class. */
export type TableReference = string | (() => EntityClass);

export type ReferentialActionName = AnyCase<'NO ACTION' | 'RESTRICT' | 'CASCADE' | 'SET NULL' | 'SET DEFAULT'>;

export interface ConstraintOptions {
  /** Of the foreign key. */
  readonly name?: string;
  readonly onDelete?: ReferentialActionName;
  readonly onUpdate?: ReferentialActionName;
  readonly deferrable?: Deferrability;
}

export interface ForeignKeySettings extends ConstraintOptions {
  readonly table: TableReference;
  /** The other table's column or columns. Default: its primary key. */
  readonly key?: string | readonly string[];
  /** This table's columns, where the decorator is on the class. */
  readonly columns?: readonly string[];
}

export interface RelationSettings extends ConstraintOptions {
  /** Default: the property's name. */
  readonly table?: TableReference;
  /** The column that refers, or the columns. */
  readonly foreignKey: string | readonly string[];
  /** What is referred to. Default: the primary key. */
  readonly referenceColumn?: string | readonly string[];
}

export interface ManyToManySettings {
  /** Default: the property's name. */
  readonly table?: TableReference;
  /** The junction's column for the other table. */
  readonly foreignKey: string;
  /** The other table's column that it refers to. Default: its primary key. */
  readonly referencedColumn?: string;
  /** The junction table. Default: the names of both tables, in alphabetical order. */
  readonly through?: string;
}

/**
 * Picks this entity's property and the other's: `(phone, person) => [phone.personId, person.id]`, or a list of such
 * pairs. A decorator cannot infer its own class, so give it as the first type argument to have `self` checked.
 */
export type PairSelector<Self, Other> = (self: Self, other: Other) => readonly unknown[];
