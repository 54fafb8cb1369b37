import type { Right, Securable } from '../ingot/access';
import type { Column, ColumnType } from '../ingot/column';
import type { QualifiedName } from '../ingot/ingot';
import type { TableMember, LooseObject, ObjectOf, SchemaObject } from '../ingot/objects';
import type { Partitioning } from '../ingot/partitions';
import type { Table, TableHead } from '../ingot/table';
import type { PartitionPair } from './pairing/pairs';

/**
 * One thing that a migration does, as data. A change speaks of the schema as it stands when its turn comes: what runs
 * before the renames has the old names, and what runs after them has the new.
 */
export type Change =
  SchemaChange | TableChange | PartitionChange | ColumnChange | ObjectChange | EnumChange | PrivilegeChange;

export type ChangeOf<Kind extends Change['kind']> = Extract<Change, { readonly kind: Kind }>;

export type SchemaChange =
  { readonly kind: 'createSchema'; readonly name: string } | { readonly kind: 'dropSchema'; readonly name: string };

/** A created or dropped table holds those of its members that can come and go with it. */
export type TableChange =
  | { readonly kind: 'createTable'; readonly table: Table }
  | { readonly kind: 'dropTable'; readonly table: Table; readonly late?: boolean }
  | { readonly kind: 'alterTable'; readonly from: TableHead; readonly to: TableHead };

export type PartitionChange = { readonly table: QualifiedName } & (
  | {
      /** Adds partitions and changes bounds, keeping every row. What is dropped or renamed is so by then. */
      readonly kind: 'repartition';
      readonly from: Partitioning;
      readonly to: Table;
      readonly pairs: readonly PartitionPair[];
      /** The partitioning is removed only to let another change through. */
      readonly restored?: boolean;
    }
  | {
      readonly kind: 'namePartitionIndexes';
      readonly names: readonly { readonly partition: QualifiedName; readonly index: string; readonly name: string }[];
    }
);

/** Whatever is created and dropped whole. */
export type PlainObject = Exclude<SchemaObject, { readonly kind: 'table' | 'column' }>;

export type ObjectChange =
  | {
      readonly kind: 'create';
      readonly object: PlainObject;
      /** It was dropped only to let another change through. */
      readonly restored?: boolean;
      /** The object that it takes the place of, as its own change drops it. */
      readonly former?: PlainObject;
      /** A foreign key whose rows referred to what was dropped, or a routine whose body names what comes after it. */
      readonly unchecked?: boolean;
    }
  | { readonly kind: 'drop'; readonly object: PlainObject; readonly restored?: boolean; readonly late?: boolean }
  | {
      readonly kind: 'replace';
      readonly from: Replaceable;
      readonly object: Replaceable;
      /** Where it only takes a part away, and so does not belong to the building. */
      readonly stage?: 'teardown' | 'cleanup';
      /** Of a composite type's fields, as `[old, new]`, in order. */
      readonly renames?: readonly (readonly [string, string])[];
      /** The columns that hold arrays of a domain which gets a new rule. */
      readonly arrays?: readonly ArrayColumn[];
    }
  | {
      readonly kind: 'rename';
      readonly object: Renameable;
      readonly to: QualifiedName;
      /** From or to a name that only lasts while the migration runs, as in the first half of a swap. */
      readonly interim?: boolean;
      /** On the second half: the name that users knew. */
      readonly formerly?: string;
      /** Of a table: its columns that are NOT NULL, by their old names. */
      readonly required?: readonly string[];
    }
  /** Of the sequence that the column owns. */
  | {
      readonly kind: 'renameSequence';
      readonly table: QualifiedName;
      readonly column: string;
      readonly from: string;
      readonly to: string;
    };

export interface ArrayColumn {
  readonly table: QualifiedName;
  readonly column: Column;
  /** The array of the domain's base type, which the column is meanwhile. */
  readonly plain: ColumnType;
}

export type Replaceable = LooseObject | ObjectOf<'policy' | 'rowSecurity'>;

export interface Transfer {
  readonly kind: 'privileges';
  readonly action: 'grant' | 'revoke';
  readonly on: Securable;
  readonly roles: readonly string[];
  readonly rights: readonly Right[];
  /** The roles can do more, or less, with an object that was there before and stays. */
  readonly matters: boolean;
}

/** These follow from the other changes, once those are in order. */
export type PrivilegeChange =
  | Transfer
  | ({ readonly kind: 'privileges' } & (
      | {
          readonly action: 'require';
          readonly roles: readonly string[];
          readonly managed: readonly string[];
          readonly transfers: readonly Transfer[];
        }
      /** Takes away whatever the roles hold, which for a new object is what default privileges gave them. */
      | {
          readonly action: 'shed';
          readonly on: readonly Securable[];
          readonly roles: readonly string[];
          readonly isNew: boolean;
        }
    ));

export type Renameable = ObjectOf<'table' | 'enum'> | TableMember;

export type EnumChange =
  | { readonly kind: 'addEnumValue'; readonly enum: QualifiedName; readonly value: string; readonly before?: string }
  | { readonly kind: 'renameEnumValue'; readonly enum: QualifiedName; readonly from: string; readonly to: string };

export type ColumnChange = { readonly table: QualifiedName } & (
  | {
      readonly kind: 'addColumn';
      readonly column: Column;
      readonly restored?: boolean;
      /** The column that it takes the place of, as its own change drops it. */
      readonly former?: Column;
      readonly note?: string;
      readonly key?: NumberingKey;
      /** It is to be required if the table has no rows. */
      readonly requiredIfEmpty?: true;
    }
  | { readonly kind: 'dropColumn'; readonly column: Column; readonly restored?: boolean; readonly late?: boolean }
  /** Looks at the rows before anything is changed, where a failure could not be rolled back. */
  | {
      readonly kind: 'verifyColumn';
      readonly from?: Column;
      readonly to: Column;
      readonly conversion?: Conversion;
      readonly required: boolean;
    }
  | {
      readonly kind: 'alterColumn';
      readonly from: Column;
      readonly to: Column;
      readonly edits: readonly ColumnEdit[];
      /** `release` lets go of what is about to be dropped; `number` waits for the keys. */
      readonly phase: 'release' | 'define' | 'require' | 'number';
      readonly rows: RowUpdate;
      readonly key?: NumberingKey;
      readonly requiredIfEmpty?: true;
    }
  | {
      readonly kind: 'fillColumn';
      readonly column: Column;
      readonly fill: Fill;
      readonly rows: RowUpdate;
      /** No row may be left without a value. */
      readonly required: boolean;
    }
);

/** The key that an AUTO_INCREMENT column must get in the same statement. */
export type NumberingKey = ObjectOf<'primaryKey' | 'index'>;

export type ColumnEdit =
  | { readonly kind: 'stopComputing' }
  | { readonly kind: 'stopNumbering' }
  | { readonly kind: 'dropDefault' }
  /** Works out the new values in a copy of the column, which `convert` later takes them from. */
  | { readonly kind: 'stage'; readonly sql: string; readonly goal: Column }
  | { readonly kind: 'convert'; readonly conversion: Conversion }
  | { readonly kind: 'setDefault' }
  | { readonly kind: 'allowNull' }
  | { readonly kind: 'forbidNull'; readonly filled: boolean }
  | { readonly kind: 'startNumbering' }
  | { readonly kind: 'changeNumbering' }
  | { readonly kind: 'setOnUpdate' }
  | { readonly kind: 'setComment' };

/** How values get from a column's old type or collation to its new one. */
export type Conversion =
  | {
      readonly kind: 'cast';
      /** Enum values that get another name on the way, as `[old, new]`. */
      readonly relabel: readonly (readonly [string, string])[];
      /** Where the new type is an enum that lacks values which the rows may hold: those that they may keep. */
      readonly allowed?: readonly string[];
      /** Both types are composite, with fields of the same names. */
      readonly byFields?: true;
      /** The column gets another collation or character set, if only by inheriting it. */
      readonly recollates: boolean;
      /** It is part of a `down`, so the values have been of the new type before. */
      readonly undoes?: boolean;
      /** Tells the reader of the migration what to mind. */
      readonly note?: string;
    }
  | { readonly kind: 'expression'; readonly sql: string; readonly staged?: true }
  /** A `down` that has no way back from an expression. Every row gets this literal, or NULL. */
  | { readonly kind: 'discard'; readonly value?: string };

export type Cast = Extract<Conversion, { readonly kind: 'cast' }>;

/** The value for rows that have none. */
export type Fill =
  | { readonly kind: 'expression'; readonly sql: string }
  | { readonly kind: 'default' }
  /** The inverse: rows with this value get NULL. */
  | { readonly kind: 'clear'; readonly value: string }
  /** A different one for each row: for a column of the primary key that a `down` brings back, or a numbered one. */
  | { readonly kind: 'distinct' };

/** What an UPDATE of the table has to mind. */
export interface RowUpdate {
  /** Columns that would otherwise take the time of the update. */
  readonly pinned: readonly string[];
  /** A deferred constraint would leave events pending, which forbids later DDL in the transaction. */
  readonly deferred: boolean;
}
