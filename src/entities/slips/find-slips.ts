import type { Capabilities } from '../../ingot/capabilities';
import { nameKey } from '../../ingot/names';
import type { ObjectKey } from '../../ingot/object-keys';
import { DeclaredTypes } from '../adapters/declared-types';
import type { Sources } from '../adapters/vocabulary';
import type { LoweredSchema } from '../lower/lower-schema';
import { checkSlips } from './checks';
import { setNullSlips, unindexedSlips } from './foreign-keys';
import { propertyTypeSlips } from './property-types';
import type { Slip } from './slip';

/** With `isChanged`, only the slips that a change brings. Types are then left out, since they take a parse of each file. */
export function findSlips(
  { ingot, models, originOf }: LoweredSchema,
  sources: Sources,
  capabilities: Capabilities,
  isChanged?: (key: ObjectKey) => boolean,
): Slip[] {
  let declared: ReadonlySet<string> | undefined;
  const slips = [
    ...ingot.tables.flatMap((table) => [...setNullSlips(table), ...checkSlips(table, capabilities)]),
    ...unindexedSlips(ingot, capabilities, (table) =>
      (declared ??= new Set(models().map(nameKey))).has(nameKey(table)),
    ),
  ];
  if (isChanged) return slips.filter(({ key, causes = [] }) => [key, ...causes].some(isChanged));
  const types = new DeclaredTypes(sources);
  return [...slips, ...ingot.tables.flatMap((table) => propertyTypeSlips(table, types, originOf))];
}
