import type { Partition } from '../../../ingot/partitions';
import type { PartitionSettings } from '../../decorators/table-options';
import type { Origin } from '../../draft';
import type { Report } from '../../report';
import { expecting, isRecord, NAME, readOptions, required, TEXT, type ShapeOf } from '../options';

export const PARTITIONS = expecting('a list of partitions', Array.isArray);

const PARTITION: ShapeOf<PartitionSettings> = {
  name: required(NAME),
  schema: NAME,
  bounds: NAME,
  partitionBy: NAME,
  partitions: PARTITIONS,
  storage: NAME,
  comment: TEXT,
  indexNames: expecting('an object of names', (value) => isRecord(value) && Object.values(value).every(NAME.accepts)),
};

/** Each before those that divide it. One that names no schema is in its parent's. */
export function draftPartitions(
  owner: Pick<PartitionSettings, 'schema' | 'partitions'> & { readonly name?: string },
  origin: Origin,
  report: Report,
): Partition[] {
  return (owner.partitions ?? []).flatMap((given) => {
    const settings = readOptions<PartitionSettings>(given, PARTITION, origin, report);
    if (!settings) return [];
    const { partitions, schema = owner.schema, ...own } = settings;
    return [
      { ...own, schema, parent: owner.name },
      ...draftPartitions({ name: own.name, schema, partitions }, origin, report),
    ];
  });
}
