import type { Where } from '../conditions/where';
import type { WrittenType } from '../dialects/shared/schema/type-system';
import type { Policy, RowSecurity, Securable } from '../ingot/access';
import type { Column, Computation } from '../ingot/column';
import type { Ingot, QualifiedName, SequenceOptions, View } from '../ingot/ingot';
import type { Partition } from '../ingot/partitions';
import type { ForeignKey, Index, TableHead, Trigger, Unique } from '../ingot/table';
import type { Composite, Domain, Field } from '../ingot/user-types';
import type { EntityClass } from './annotations';

/**
 * What a vocabulary reads from its entities. It is an ingot in the rough: names may be missing, types are as written,
 * a column may be named by its property, and relations are unresolved. `lower/` does the rest for all vocabularies.
 */
export interface SchemaDraft extends LooseDrafts {
  readonly tables?: readonly TableDraft[];
  readonly domains?: readonly DomainDraft[];
  readonly composites?: readonly CompositeDraft[];
  readonly views?: readonly ViewDraft[];
  readonly grants?: readonly GrantDraft[];
  /** Classes that describe a query's result and have no object in the database. */
  readonly queries?: readonly QueryDraft[];
}

type LooseDrafts = {
  readonly [
    Collection in Exclude<keyof Ingot, 'tables' | 'views' | 'grants' | 'domains' | 'composites'>
  ]?: readonly Drafted<Ingot[Collection][number]>[];
};

/** Where something was declared: enough to find its line, should anyone ask. An `Annotation` is one. */
export interface Origin {
  /** The class or the definition. */
  readonly owner: object;
  readonly property?: string;
  readonly decorator?: string;
}

export type Drafted<Definition> = Definition & { readonly origin: Origin };

/** Its name is derived if it has none. */
type Unnamed<Definition> = Drafted<Omit<Definition, 'name'>> & { readonly name?: string };

export interface QueryDraft {
  readonly origin: Origin;
  readonly entity: EntityClass;
  readonly columns: readonly ColumnDraft[];
}

export interface ViewDraft extends Drafted<View> {
  readonly entity?: EntityClass;
  /** They describe the view to validators and exports, and do not shape it. */
  readonly columns?: readonly ColumnDraft[];
}

export interface DomainDraft extends Drafted<Omit<Domain, 'type' | 'default' | 'checks'>> {
  readonly type: WrittenType;
  readonly default?: DefaultDraft;
  readonly checks: readonly { readonly name?: string; readonly expression: string }[];
}

export interface CompositeDraft extends Drafted<Omit<Composite, 'fields'>> {
  readonly fields: readonly (Omit<Field, 'type'> & { readonly type: WrittenType })[];
}

export interface TableDraft extends Drafted<TableHead> {
  readonly entity?: EntityClass;
  readonly renamedFrom?: string;
  readonly columns: readonly ColumnDraft[];
  /** Its columns default to those marked `primary`. */
  readonly primaryKey?: { readonly name?: string; readonly columns?: readonly string[] };
  readonly uniques?: readonly UniqueDraft[];
  readonly checks?: readonly CheckDraft[];
  readonly indexes?: readonly IndexDraft[];
  readonly foreignKeys?: readonly ForeignKeyDraft[];
  readonly triggers?: readonly TriggerDraft[];
  readonly partitions?: readonly Partition[];
  readonly policies?: readonly PolicyDraft[];
  readonly rowSecurity?: RowSecurity;
  readonly relations?: readonly RelationDraft[];
  readonly formerly?: FormerDraft<TableHead>;
}

export interface ColumnDraft {
  readonly origin: Origin;
  readonly name: string;
  readonly property?: string;
  readonly renamedFrom?: string;
  /** Absent only where the vocabulary has reported that. */
  readonly type?: WrittenType;
  /** Of a named enum. Derived if absent. */
  readonly enumName?: QualifiedName;
  /** Default: true, unless the column is in the primary key or numbers its rows. */
  readonly nullable?: boolean;
  readonly primary?: boolean;
  readonly default?: DefaultDraft;
  /** It has a default, but the entity cannot say which. */
  readonly hasUnstatedDefault?: boolean;
  readonly onUpdate?: string;
  /** An identity, a serial if the type says so, `AUTO_INCREMENT`, or for a UUID a generated default. */
  readonly generated?: GenerationDraft;
  readonly computed?: Pick<Computation, 'expression'> & Partial<Computation>;
  readonly charset?: string;
  readonly collation?: string;
  readonly comment?: string;
  readonly formerly?: FormerDraft<Column>;
}

/** How an earlier release read an object. One that is stored so stays so, until it is edited. */
export interface FormerDraft<Definition> {
  /** Those that it read otherwise. */
  readonly fields: Partial<Definition>;
  /** The columns that make the readings differ. While none of them is stored, the difference is an edit. */
  readonly causes?: readonly { readonly entity: EntityClass; readonly column: string }[];
}

export type DefaultDraft =
  { readonly kind: 'value'; readonly value: unknown } | { readonly kind: 'sql'; readonly sql: string };

export interface GenerationDraft extends SequenceOptions {
  /** Of the sequence. */
  readonly name?: string;
  readonly always?: boolean;
}

export type ConditionDraft = string | Where;

export type UniqueDraft = Unnamed<Unique>;

export interface CheckDraft {
  readonly origin: Origin;
  readonly name?: string;
  readonly condition: ConditionDraft;
  /** The column that it was declared on, which a derived name includes. */
  readonly column?: string;
}

export type IndexDraft = Unnamed<Omit<Index, 'where'>> & { readonly where?: ConditionDraft };

/** A class; a table's exact name; or a name as people write one: `users`, `crm.users`, `Users`. */
export type TableTarget = EntityClass | QualifiedName | string;

export type ConstraintDraft = Partial<Pick<ForeignKey, 'name' | 'onDelete' | 'onUpdate' | 'deferrable'>>;

export interface ForeignKeyDraft extends Drafted<ConstraintDraft> {
  readonly columns: readonly string[];
  readonly target: TableTarget;
  /** Default: the target's primary key. */
  readonly referencedColumns?: readonly string[];
}

export interface TriggerDraft extends Unnamed<Omit<Trigger, 'when' | 'action'>> {
  readonly when?: ConditionDraft;
  readonly body?: string;
  /** Names the body's function, or without a body an existing one. */
  readonly routine?: QualifiedName;
  readonly arguments?: readonly string[];
}

export interface PolicyDraft extends Drafted<Omit<Policy, 'using' | 'withCheck'>> {
  readonly using?: ConditionDraft;
  readonly withCheck?: ConditionDraft;
}

export interface GrantDraft {
  readonly origin: Origin;
  readonly on: Securable;
  readonly to: readonly string[];
  /** In upper case. */
  readonly privileges: readonly string[];
  readonly columns?: readonly string[];
  /** It is on the sequence of this column of the table. */
  readonly sequenceOf?: string;
  readonly grantable?: true;
}

export type RelationDraft = LinkDraft | OneToManyDraft | ManyToManyDraft;

interface RelationEnd {
  readonly origin: Origin;
  readonly property: string;
  readonly target: TableTarget;
}

/** Columns here that equal columns there. A missing list is that table's primary key. */
export interface LinkDraft extends RelationEnd {
  readonly kind: 'link';
  readonly many: boolean;
  readonly here?: readonly string[];
  readonly there?: readonly string[];
  /** Which table has the foreign key. `either`: the one whose columns are not its key. */
  readonly holder: 'here' | 'there' | 'either';
  /** The holder's columns are also unique. */
  readonly unique?: boolean;
  /** Absent: the relation is only part of the model, and gives no foreign key. */
  readonly constraint?: ConstraintDraft;
}

/** Which table has the column `foreignKey` depends on the keys of both. */
export interface OneToManyDraft extends RelationEnd {
  readonly kind: 'oneToMany';
  readonly foreignKey: string;
  readonly referenceColumn?: string;
  readonly constraint: ConstraintDraft;
}

export interface ManyToManyDraft extends RelationEnd {
  readonly kind: 'manyToMany';
  /** The junction's column for the target. Absent where the vocabulary drafts the junction itself. */
  readonly column?: string;
  readonly referencedColumn?: string;
  readonly through?: string;
}
