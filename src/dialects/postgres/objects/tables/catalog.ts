import { rowSecurityOf } from '../../../../ingot/access';
import type { Generation } from '../../../../ingot/column';
import type { Table } from '../../../../ingot/table';
import type { Relation } from '../../catalog/relations';
import type { Source } from '../../catalog/source';
import { toPolicy } from '../access/policies';
import { type ColumnRow, generationOf, toColumn } from '../columns/catalog';
import { toConstraints } from '../constraints/catalog';
import { isPlainIndex, toIndex } from '../indexes';
import type { SequenceRow } from '../sequences';
import { toTrigger } from '../triggers';

/** A table that has a class of its own, partitioned or not. */
export function isPlainTable(relation: Relation): boolean {
  return (relation.kind === 'r' || relation.kind === 'p') && relation.partitionBound === undefined;
}

/** Without the members that have no model. Those are among its attachments. */
export function toTable(relation: Relation, source: Source): Table {
  return {
    ...relation.subject,
    comment: relation.comment,
    partitionBy: relation.partitionKey,
    storage: relation.options?.join(', '),
    columns: relation.columns.map((row) =>
      toColumn(row, row.enum && source.qualify(row.enum), generationIn(relation, row)),
    ),
    ...toConstraints(
      relation.constraints.filter(({ plain }) => plain),
      source,
    ),
    indexes: relation.indexes.filter((row) => row.valid && !row.implied && isPlainIndex(row)).map(toIndex),
    triggers: relation.triggers.filter(({ plain }) => plain).map((row) => toTrigger(row, source)),
    policies: relation.policies.map(toPolicy),
    rowSecurity: relation.rowSecurity ? rowSecurityOf(relation.forcesRowSecurity) : undefined,
  };
}

/** The sequences that a table owns, but that are no part of one of its columns. */
export function looseSequences(relation: Relation): SequenceRow[] {
  return relation.sequences.filter((sequence) => {
    const column = relation.columns.find(({ name }) => name === sequence.column);
    const generation = column && generationOf(column, sequence);
    return generation === undefined || (generation.kind === 'serial' && !isPlainTable(relation));
  });
}

function generationIn(relation: Relation, column: ColumnRow): Generation | undefined {
  const owned = relation.sequences.filter((sequence) => sequence.column === column.name);
  return owned.map((sequence) => generationOf(column, sequence)).find((generation) => generation !== undefined);
}
