import type { Dialect } from '../dialects/dialect';
import type { Difference } from '../ingot/difference';
import type { Ingot, SqlObject } from '../ingot/ingot';
import type { Problem } from '../support/errors';
import type { Destination } from './destination';
import type { Survey } from './survey';

/** One look at the database and at the entities. */
export interface Situation {
  readonly dialect: Dialect;
  readonly destination: Destination;
  readonly database: Ingot;
  readonly survey: Survey;
  readonly differences: readonly Difference[];
  /** The entities' SQL objects whose work the model can now say. */
  readonly moved?: readonly SqlObject[];
}

export interface Edits {
  /** The new text of each file. */
  readonly files: ReadonlyMap<string, string>;
  /** What was taken out of the entities. */
  readonly notes: readonly Problem[];
}
