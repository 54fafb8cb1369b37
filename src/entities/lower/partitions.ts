import { chained, type Partition } from '../../ingot/partitions';
import { compact } from '../../support/compact';
import type { TableDraft } from '../draft';
import type { Context } from './context';

export function lowerPartitions(
  { partitionBy, partitions = [] }: TableDraft,
  { capabilities, qualify }: Context,
): Partition[] | undefined {
  if (partitions.length === 0) return undefined;
  const lowered = partitions.map(({ schema, name, bounds, comment, indexNames = {}, ...rest }) =>
    compact<Partition>({
      ...qualify({ schema, name }),
      ...rest,
      bounds: bounds
        ?.trim()
        .replace(/^(?:for\s+)?values\s+/i, '')
        .replace(/^default$/i, 'DEFAULT'),
      comment: comment || undefined,
      indexNames: Object.keys(indexNames).length > 0 ? indexNames : undefined,
    }),
  );
  return capabilities.partitionsAreTables ? lowered : chained(lowered, partitionBy, capabilities.quoting);
}
