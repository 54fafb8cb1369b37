import type { Policy, RowSecurity } from './access';
import type { Column } from './column';
import type { QualifiedName } from './ingot';
import type { Partition } from './partitions';

/** A table without its members. */
export interface TableHead extends QualifiedName {
  readonly className?: string;
  /** A many-to-many junction whose name derives from the two tables that it joins. */
  readonly junction?: true;
  readonly comment?: string;
  /** Absent for InnoDB. */
  readonly engine?: string;
  /** With `collation`: absent where the table inherits its database's. */
  readonly charset?: string;
  readonly collation?: string;
  readonly rowFormat?: string;
  /** What follows `PARTITION BY`, without the list of partitions. */
  readonly partitionBy?: string;
  /** PostgreSQL's storage parameters: the text inside `WITH (...)`. */
  readonly storage?: string;
}

export interface Table extends TableHead {
  readonly columns: readonly Column[];
  readonly primaryKey?: PrimaryKey;
  /** Empty where the dialect knows a unique constraint only as an index. */
  readonly uniques: readonly Unique[];
  readonly checks: readonly Check[];
  readonly foreignKeys: readonly ForeignKey[];
  /** Where the dialect needs an index behind a foreign key, it is listed here like any other. */
  readonly indexes: readonly Index[];
  readonly triggers: readonly Trigger[];
  /** Absent where none is listed. */
  readonly partitions?: readonly Partition[];
  readonly policies: readonly Policy[];
  readonly rowSecurity?: RowSecurity;
}

export type Deferrable = 'immediate' | 'deferred';

export interface PrimaryKey {
  /** Always `PRIMARY` on MySQL. */
  readonly name: string;
  readonly columns: readonly string[];
}

export interface Unique {
  readonly name: string;
  readonly columns: readonly string[];
  readonly nullsNotDistinct?: true;
  readonly deferrable?: Deferrable;
}

export interface Check {
  readonly name: string;
  readonly expression: string;
}

/**
 * Absent means NO ACTION, and on MySQL also RESTRICT, which is the same there. TypeORM's entities spell those two out
 * on MySQL, since TypeORM compares the catalog's words with its own.
 */
export type ReferentialAction = 'CASCADE' | 'RESTRICT' | 'NO ACTION' | 'SET NULL' | 'SET DEFAULT';

export interface ForeignKey {
  readonly name: string;
  readonly columns: readonly string[];
  readonly references: QualifiedName;
  readonly referencedColumns: readonly string[];
  readonly onDelete?: ReferentialAction;
  readonly onUpdate?: ReferentialAction;
  readonly deferrable?: Deferrable;
}

export interface Index {
  readonly name: string;
  readonly parts: readonly IndexPart[];
  readonly unique?: true;
  readonly nullsNotDistinct?: true;
  /** Lower case: hash, gin, gist, spgist, brin, fulltext, spatial, or an extension's. Absent for a B-tree. */
  readonly method?: string;
  readonly where?: string;
  readonly include?: readonly string[];
  /** PostgreSQL's storage parameters: the text inside `WITH (...)`. */
  readonly storage?: string;
  readonly comment?: string;
}

/** Has either `column` or `expression`. */
export interface IndexPart {
  readonly column?: string;
  readonly expression?: string;
  readonly descending?: true;
  /** Absent where nulls sort as the order implies. */
  readonly nulls?: 'FIRST' | 'LAST';
  /** Of a MySQL prefix. */
  readonly length?: number;
  readonly opclass?: string;
  readonly collation?: string;
}

export type TriggerEvent = 'INSERT' | 'UPDATE' | 'DELETE' | 'TRUNCATE';

export interface Trigger {
  readonly name: string;
  readonly timing: 'BEFORE' | 'AFTER';
  /** In the order of `TriggerEvent`. */
  readonly events: readonly TriggerEvent[];
  /** `UPDATE OF` these columns. */
  readonly columns?: readonly string[];
  readonly perStatement?: true;
  readonly when?: string;
  readonly action: TriggerAction;
}

export type TriggerAction =
  /** PostgreSQL. The function is in `Ingot.routines` unless it is built in. Arguments are unquoted text. */
  | { readonly kind: 'call'; readonly routine: QualifiedName; readonly arguments?: readonly string[] }
  /** MySQL. `follows` names the table's previous trigger of the same timing and event. */
  | { readonly kind: 'body'; readonly body: string; readonly follows?: string };
