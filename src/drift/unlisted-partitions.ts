import type { Catalog } from '../dialects/shared/catalog/catalog';
import type { Difference } from '../ingot/difference';
import { nameKey } from '../ingot/names';
import type { SchemaObject } from '../ingot/objects';

/** A partition that is made at run time is no drift, and neither is what hangs on it. */
export function withoutUnlistedPartitions(all: readonly Difference[], { subjects }: Catalog): Difference[] {
  const unlisted = new Set(
    all.flatMap(({ expected, found }) => (!expected && found?.kind === 'partition' ? nameKey(found.definition) : [])),
  );
  const isUnlisted = ({ kind, definition }: SchemaObject): boolean => {
    const subject = kind === 'partition' ? definition : kind === 'sql' && subjects.get(definition.name)?.subject;
    return subject ? unlisted.has(nameKey(subject)) : false;
  };
  return all.filter(({ expected, found }) => expected ?? !(found && isUnlisted(found)));
}
