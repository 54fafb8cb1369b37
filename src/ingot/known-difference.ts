import type { ObjectKey } from './object-keys';
import type { SchemaObject } from './objects';

/** A way in which an adopted database and its entities disagree. The database's side is in the stored ingot. */
export interface KnownDifference {
  /** Of the database's side, or where there is none, of the entities'. A constraint may have another name on each. */
  readonly key: ObjectKey;
  /** One object, none, or a table that the database lacks with all its members. */
  readonly entities: readonly SchemaObject[];
}

/** By the key that each had when it was recorded. That names its line in the file for review, and no rename changes it. */
export type KnownDifferences = ReadonlyMap<string, KnownDifference>;
