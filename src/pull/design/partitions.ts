import { partitionsUnder, type Partition } from '../../ingot/partitions';
import type { Table } from '../../ingot/table';
import type { Options } from '../source/syntax';
import type { Design } from './design';

/** The value of `partitions`, for a table or one of its partitions. */
export function designPartitions(table: Table, design: Design, parent?: Partition): Options[] | undefined {
  const listed = partitionsUnder(table, parent?.name).map((partition): Options => {
    const { name, schema, bounds, partitionBy, storage, comment, indexNames } = partition;
    return {
      name,
      schema: schema === (parent ?? table).schema ? undefined : (schema ?? design.conventions.defaultSchema),
      bounds,
      storage,
      comment,
      indexNames: indexNames && { ...indexNames },
      partitionBy,
      partitions: designPartitions(table, design, partition),
    };
  });
  return listed.length > 0 ? listed : undefined;
}
