import { indexNamesOf } from '../../../../ingot/keys';
import { isDefault, methodOf, type Partition } from '../../../../ingot/partitions';
import type { Table } from '../../../../ingot/table';
import type { Reasons } from '../../../shared/schema/conventions';

const NEEDED: Readonly<Partial<Record<string, readonly [RegExp, string]>>> = {
  range: [/^from\b/i, "'FROM (0) TO (10)', or 'DEFAULT'"],
  list: [/^in\b/i, "'IN (1, 2)', or 'DEFAULT'"],
  hash: [/^with\b/i, "'WITH (MODULUS 4, REMAINDER 0)'"],
};

export function partitioningRefusals({ partitionBy, storage }: Pick<Table, 'partitionBy' | 'storage'>): Reasons {
  return [
    methodOf(partitionBy, 'standard') === 'key' && 'PostgreSQL partitions by RANGE, LIST or HASH.',
    partitionBy && storage && 'what is partitioned stores no rows itself. Give `storage` to its partitions.',
  ];
}

export function partitionRefusals(partition: Partition, table: Table | undefined): Reasons {
  const { bounds = '', indexNames = {} } = partition;
  const parent = table?.partitions?.find(({ name }) => name === partition.parent) ?? table;
  const method = methodOf(parent?.partitionBy, 'standard');
  const [form, example] = NEEDED[method ?? ''] ?? [];
  const unknown = table && Object.keys(indexNames).find((name) => !indexNamesOf(table).includes(name));
  return [
    ...partitioningRefusals(partition),
    parent !== table && parent?.partitionBy === undefined && `${parent?.name} has partitions, but no partitionBy.`,
    form && !form.test(bounds) && !(isDefault(partition) && method !== 'hash') && `it needs bounds such as ${example}.`,
    unknown && `indexNames has "${unknown}", which is no key or index of the table.`,
  ];
}
