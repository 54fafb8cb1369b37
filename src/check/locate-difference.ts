import type { LoadedSchema } from '../entities/load-schema';
import type { Difference } from '../ingot/difference';
import { tableKey } from '../ingot/object-keys';
import type { SourceLocation } from '../support/errors';

export type Locate = LoadedSchema['locate'];

/** Where the entities declare the object, or else its table. */
export function locateDifference({ key, expected, found }: Difference, locate: Locate): SourceLocation | undefined {
  const object = expected ?? found;
  return locate(key) ?? (object && 'table' in object ? locate(tableKey(object.table)) : undefined);
}
