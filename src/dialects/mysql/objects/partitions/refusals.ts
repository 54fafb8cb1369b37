import { isDefault, methodOf, type Partition } from '../../../../ingot/partitions';
import type { Table } from '../../../../ingot/table';
import type { Reasons } from '../../../shared/schema/conventions';

const NEEDED: Readonly<Partial<Record<string, readonly [RegExp, string]>>> = {
  range: [/^less\s+than\b/i, "'LESS THAN (10)'"],
  list: [/^(?:in\b|default$)/i, "'IN (1, 2)'"],
};

export function partitioningRefusals(
  { partitionBy, partitions, storage, foreignKeys, indexes }: Table,
  engine: string,
): Reasons {
  const isPartitioned = partitionBy !== undefined;
  return [
    storage !== undefined && `${engine} has no storage parameters for a table.`,
    NEEDED[methodOf(partitionBy, 'mysql') ?? ''] &&
      !partitions &&
      `${engine} needs at least one of its partitions listed.`,
    isPartitioned && foreignKeys.length > 0 && `a partitioned table has no foreign keys on ${engine}.`,
    isPartitioned &&
      indexes.some(({ method }) => method === 'fulltext' || method === 'spatial') &&
      `a partitioned table has no fulltext or spatial index on ${engine}.`,
  ];
}

export function partitionRefusals(partition: Partition, table: Table | undefined, engine: string): Reasons {
  const { parent, bounds, partitionBy, storage, indexNames } = partition;
  const [form, example] = (parent === undefined && NEEDED[methodOf(table?.partitionBy, 'mysql') ?? '']) || [];
  return [
    form && !form.test(bounds ?? '') && `it needs bounds such as ${example}.`,
    !form && bounds !== undefined && 'only a partition of a RANGE or a LIST has bounds.',
    isDefault(partition) && engine === 'MySQL' && 'MySQL has no DEFAULT partition.',
    partitionBy !== undefined &&
      `${engine} divides all partitions alike. End the table's partitionBy in SUBPARTITION BY.`,
    (storage ?? indexNames) !== undefined && `${engine} has no storage or indexNames for a partition.`,
  ];
}
