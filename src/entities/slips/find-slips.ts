import type { Capabilities } from '../../ingot/capabilities';
import { nameKey } from '../../ingot/names';
import { tableKey, type ObjectKey } from '../../ingot/object-keys';
import type { Table } from '../../ingot/table';
import { DeclaredTypes } from '../adapters/declared-types';
import type { Sources } from '../adapters/vocabulary';
import type { Annotation } from '../annotations';
import type { LoweredSchema } from '../lower/lower-schema';
import { checkSlips } from './checks';
import { setNullSlips, unindexedSlips } from './foreign-keys';
import { policySlips } from './policies';
import { propertyTypeSlips } from './property-types';
import type { Slip } from './slip';

/** Their decorators have no way to say that. */
const WITHOUT_INDEXES: ReadonlySet<string> = new Set(['formn', 'hibernatets', '@phrasecode/odata']);

/** With `isChanged`, only the slips that a change brings. Types are then left out, since they take a parse of each file. */
export function findSlips(
  { ingot, models, originOf }: LoweredSchema,
  sources: Sources,
  capabilities: Capabilities,
  isChanged?: (key: ObjectKey) => boolean,
): Slip[] {
  let withClass: ReadonlySet<string> | undefined;
  const declaresIndexes = (table: Table): boolean => {
    const { vocabulary = '' }: Partial<Annotation> = originOf(tableKey(table)) ?? {};
    withClass ??= new Set(models().map(nameKey));
    return withClass.has(nameKey(table)) && !WITHOUT_INDEXES.has(vocabulary);
  };
  const slips = [
    ...ingot.tables.flatMap((table) => [...setNullSlips(table), ...checkSlips(table, capabilities)]),
    ...policySlips(ingot),
    ...unindexedSlips(ingot, capabilities, declaresIndexes),
  ];
  if (isChanged) return slips.filter(({ key, causes = [] }) => [key, ...causes].some(isChanged));
  const types = new DeclaredTypes(sources);
  return [...slips, ...ingot.tables.flatMap((table) => propertyTypeSlips(table, types, originOf))];
}
