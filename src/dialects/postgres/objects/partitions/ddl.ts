import type { QualifiedName } from '../../../../ingot/ingot';
import { displayName } from '../../../../ingot/names';
import { isDefault, partitionTree, type Partition, type Partitioning } from '../../../../ingot/partitions';
import type { Table } from '../../../../ingot/table';
import type { ChangeOf } from '../../../../plan/change';
import { hazards } from '../../../../plan/hazard-texts';
import type { ObjectDdl } from '../../../shared/ddl/object-ddl';
import { clauses, noted, statement, type PlannedStep } from '../../../shared/ddl/planned-step';
import type { RenderContext } from '../../../shared/ddl/render-context';
import { alterTable, commentOn, relocate } from '../../ddl/alter-table';
import { quoteBody, quoteQualified, quoteText } from '../../quote';

export const PARTITIONS: ObjectDdl<'partition'> = {
  create: ({ object: { table, definition } }, context) =>
    createPartition(definition, parentIn(context, table, definition)),
  drop: (change, context) => {
    const { table, definition } = change.object;
    const name = quoteQualified(definition);
    // A foreign key to the table depends on each attached partition. Detaching checks that no row refers to this one.
    return [
      alterTable(parentIn(context, table, definition), `DETACH PARTITION ${name}`),
      statement(`DROP TABLE ${name}`, ...context.lossOfObject(change)),
    ];
  },
  rename: (change) => {
    const risk = hazards.renamed(
      `partition ${change.formerly ?? change.object.definition.name}`,
      displayName(change.to),
    );
    return relocate('TABLE', change).map((sql, position) => statement(sql, position === 0 && !change.interim && risk));
  },
};

function parentIn(context: RenderContext, table: QualifiedName, partition: Partition): QualifiedName {
  return parentOf(partition, table, { partitions: context.versionsOf(table).flatMap((each) => each.partitions ?? []) });
}

export function parentOf(
  { parent }: Partition,
  table: QualifiedName,
  { partitions = [] }: Partitioning,
): QualifiedName {
  return partitions.find(({ name }) => name === parent) ?? table;
}

export function boundsClause(partition: Partition): string {
  return isDefault(partition) ? 'DEFAULT' : `FOR VALUES ${partition.bounds}`;
}

export function createPartition(partition: Partition, parent: QualifiedName): PlannedStep[] {
  const { partitionBy, storage, comment } = partition;
  const name = quoteQualified(partition);
  const sql = clauses(
    `CREATE TABLE ${name} PARTITION OF ${quoteQualified(parent)}`,
    boundsClause(partition),
    partitionBy && `PARTITION BY ${partitionBy}`,
    storage && `WITH (${storage})`,
  );
  return [statement(sql), ...(comment === undefined ? [] : [commentOn(`TABLE ${name}`, comment)])];
}

export function createPartitions(table: Table): PlannedStep[] {
  return partitionTree(table).flatMap((partition) => createPartition(partition, parentOf(partition, table, table)));
}

/** By way of an interim name, since two may have each other's. */
export function namePartitionIndexes({ names }: ChangeOf<'namePartitionIndexes'>): PlannedStep[] {
  const rows = names.map(
    ({ partition, index, name }) => `(${[quoteQualified(partition), index, name].map(quoteText).join(', ')})`,
  );
  const body = `DECLARE k record; BEGIN
  FOR k IN SELECT i.indexrelid::regclass AS part, CASE pass WHEN 1 THEN 'renaming_' || i.indexrelid ELSE v.name END AS name
    FROM (VALUES ${rows.join(',\n      ')}) v (partition, whole, name)
    JOIN pg_index i ON i.indrelid = v.partition::regclass
    JOIN pg_class w ON w.oid = pg_partition_root(i.indexrelid) AND w.relname = v.whole, generate_series(1, 2) pass ORDER BY pass
  LOOP EXECUTE format('ALTER INDEX %s RENAME TO %I', k.part, k.name); END LOOP;
END`;
  return noted("Gives the partitions' indexes the names that they have in a new database.", [
    statement(`DO ${quoteBody(body)}`),
  ]);
}

/** Each partition has a copy of a foreign key, which keeps its name when the table's changes. */
export function renameCopies(table: QualifiedName, from: string, to: string): PlannedStep {
  const body = `DECLARE part regclass; BEGIN
  FOR part IN SELECT relid FROM pg_partition_tree(${quoteText(quoteQualified(table))})
    JOIN pg_constraint ON conrelid = relid AND conparentid <> 0 AND conname = ${quoteText(from)}
  LOOP EXECUTE format('ALTER TABLE %s RENAME CONSTRAINT %I TO %I', part, ${quoteText(from)}, ${quoteText(to)}); END LOOP;
END`;
  return statement(`DO ${quoteBody(body)}`);
}
