import type { Column } from '../ingot/column';
import type { QualifiedName } from '../ingot/ingot';
import type { EntityClass } from './annotations';

/** An entity as its class sees it: what validators and exports need, and an ingot does not say. */
export interface EntityModel extends QualifiedName {
  /** A query has no object in the database, and its class's name for a `name`. */
  readonly kind: 'table' | 'view' | 'query';
  readonly className: string;
  readonly entity?: EntityClass;
  readonly columns: readonly ColumnModel[];
  /** Column names. */
  readonly primaryKey: readonly string[];
  readonly relations: readonly RelationModel[];
}

/** An enum has its `values` here, whatever the dialect. */
export interface ColumnModel extends Column {
  /** The server makes its values: a counter, or a generated UUID. */
  readonly isGenerated: boolean;
  /** It was declared as a UUID, which its type does not show on MySQL. */
  readonly isUuid: boolean;
}

export interface RelationModel {
  readonly property: string;
  /** The other entity's `className`. */
  readonly target: string;
  readonly many: boolean;
  /** A property here and the other entity's that it equals. None where a junction table lies between. */
  readonly pairs: readonly (readonly [here: string, there: string])[];
}
