import { displayName } from '../../../../ingot/names';
import { indexesOfPartition } from '../../../../ingot/partition-indexes';
import type { Partition } from '../../../../ingot/partitions';
import type { Table } from '../../../../ingot/table';
import { groupBy } from '../../../../support/collections';
import type { Relation } from '../../catalog/relations';
import { attachment, type Draft, type Source } from '../../catalog/source';
import { quoteName, quoteQualified, quoteText } from '../../quote';
import type { ColumnRow } from '../columns/catalog';
import type { IndexRow } from '../indexes';
import { creationOf } from '../sql-objects/attachments';

export function isPartition({ partitionBound }: Relation): boolean {
  return partitionBound !== undefined;
}

/** Gives the partitions of a table, at any depth. */
export function partitionReader(
  relations: readonly Relation[],
  source: Source,
): (root: Relation, table: Table) => Partition[] {
  const children = groupBy(relations.filter(isPartition), ({ parents }) => parents?.[0]?.oid);
  return (root, table) => {
    const under = (parent: Relation): Partition[] =>
      (children.get(parent.oid) ?? []).flatMap((relation) => {
        const partition: Partition = {
          ...source.qualify(relation),
          parent: parent === root ? undefined : parent.name,
          bounds: relation.partitionBound?.replace(/^FOR VALUES /, ''),
          partitionBy: relation.partitionKey,
          storage: relation.options?.join(', '),
          comment: relation.comment,
        };
        return [{ ...partition, indexNames: chosenNames(relation, table, partition) }, ...under(relation)];
      });
    return under(root);
  };
}

function chosenNames({ indexes }: Relation, table: Table, partition: Partition): Partition['indexNames'] {
  const chosen = indexesOfPartition(table, partition).flatMap(({ index, name }) => {
    const found = indexes.find(({ partOf }) => partOf === index)?.name ?? name;
    return found === name ? [] : [[index, found] as const];
  });
  return chosen.length > 0 ? Object.fromEntries(chosen) : undefined;
}

/** A table that was attached keeps its own defaults and comments, where one made as a partition copies its parent's. */
export function ownColumnDrafts(relation: Relation, all: ReadonlyMap<string, Relation>): Draft[] {
  let root = relation;
  for (let parent; isPartition(root) && (parent = all.get(root.parents?.[0]?.oid ?? ''));) root = parent;
  if (root === relation) return [];
  const table = quoteQualified(relation.subject);
  const statements = relation.columns.flatMap((own) => {
    const usual = root.columns.find(({ name }) => name === own.name) ?? own;
    const start = `ALTER TABLE ONLY ${table} ALTER ${quoteName(own.name)}`;
    const comment = `COMMENT ON COLUMN ${table}.${quoteName(own.name)} IS`;
    return [
      !own.generated &&
        defaultOf(own) !== defaultOf(usual) && [`${start} ${defaultOf(own)}`, `${start} ${defaultOf(usual)}`],
      own.required && !usual.required && [`${start} SET NOT NULL`, `${start} DROP NOT NULL`],
      own.comment !== undefined && [`${comment} ${quoteText(own.comment)}`, `${comment} NULL`],
    ].filter((pair) => pair !== false);
  });
  if (statements.length === 0) return [];
  const [up, down] = [statements.map(([sql = '']) => sql), statements.map(([, sql = '']) => sql)];
  const draft = attachment('columns', { subject: relation.subject }, { up, down });
  return [{ ...draft, dependsOn: [relation.subject, root.subject].map(displayName) }];
}

/** An index that was made `ON ONLY` a partitioned table, with the parts that have been attached to it so far. */
export function unfinishedIndexDrafts(table: Relation, relations: readonly Relation[], source: Source): Draft[] {
  const { subject } = table;
  const nameOf = (relation: Relation, { name }: IndexRow): string =>
    quoteQualified({ schema: relation.subject.schema, name });
  return table.indexes
    .filter((index) => isUnfinished(table, index) && index.partOf === undefined)
    .map((whole) => {
      const build = (relation: Relation, index: IndexRow): string[] => [
        creationOf(index.definition, source),
        ...relations
          .filter(({ parents }) => parents?.[0]?.oid === relation.oid)
          .flatMap((child) => {
            const part = child.indexes.find(({ partOf }) => partOf === whole.name);
            return part
              ? [
                  ...build(child, part),
                  `ALTER INDEX ${nameOf(relation, index)} ATTACH PARTITION ${nameOf(child, part)}`,
                ]
              : [];
          }),
      ];
      const statements = { up: build(table, whole), down: [`DROP INDEX ${nameOf(table, whole)}`] };
      return attachment('index', { subject, member: whole.name }, statements, [whole.oid]);
    });
}

export function isUnfinished({ kind }: Relation, { valid, implied }: IndexRow): boolean {
  return kind === 'p' && !valid && !implied;
}

function defaultOf({ expression }: ColumnRow): string {
  return expression === undefined ? 'DROP DEFAULT' : `SET DEFAULT ${expression[1]}`;
}
