import type { Quoting } from '../sql/quoting';
import type { ModelledKind } from './objects';

/** What an engine can do. Code outside `dialects/` asks these, never a dialect's name. */
export interface Capabilities {
  readonly maxNameLength: number;
  readonly nameLengthUnit: 'bytes' | 'characters';
  /** Two columns, keys or triggers whose names differ only in letter case are one. */
  readonly memberNamesIgnoreCase: boolean;
  readonly namesMayEndInSpace: boolean;
  /** Whether `"text"` is a name and `$$text$$` a string, or backticks quote names and backslashes escape. */
  readonly quoting: Quoting;
  /** The server runs what a comment holds that opens with `/*M!`. */
  readonly runsMariaDbComments: boolean;
  /** The engine can also run in this process. */
  readonly embeddable: boolean;
  readonly transactionalDdl: boolean;
  readonly schemas: boolean;
  /** What it has beside tables. */
  readonly kinds: readonly ModelledKind[];
  /** An enum is a type of its own, not a list on a column. */
  readonly namedEnums: boolean;
  /** A unique constraint is something other than a unique index. */
  readonly uniqueConstraints: boolean;
  /** Index names are unique in a schema, not only in a table. */
  readonly schemaWideIndexNames: boolean;
  /** An index can say where its NULLs sort. */
  readonly ordersNulls: boolean;
  readonly foreignKeysNeedIndex: boolean;
  /** A descending index will not do for that: the server adds an ascending one beside it. */
  readonly foreignKeysNeedAscendingIndex: boolean;
  /** A partition is a table with a name in its schema, and a table's partition key is fixed for good. */
  readonly partitionsAreTables: boolean;
  readonly renamesConstraints: boolean;
  readonly replacesRoutines: boolean;
  /** Routines may share a name where their parameters differ. */
  readonly overloadsRoutines: boolean;
  /** Checks, index expressions and computed columns follow a renamed column by themselves. */
  readonly expressionsFollowRenames: boolean;
  /** Views and checks are bound to the types that their columns had when they were made. */
  readonly expressionsBindTypes: boolean;
  /** Any change to a column restates all of it, which a foreign key on the column may forbid. */
  readonly restatesColumns: boolean;
  /** A column can be converted by an expression without being copied. */
  readonly convertsInPlace: boolean;
}
