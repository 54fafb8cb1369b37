import { displayName } from '../../../../ingot/names';
import { expressionOf, reproducible } from '../../catalog/expressions';
import type { Relation } from '../../catalog/relations';
import type { Draft, Source } from '../../catalog/source';
import { quoteName, quoteQualified, quoteText } from '../../quote';
import type { ColumnRow } from '../columns/catalog';
import { needsName, unvalidatedDrafts } from '../columns/not-nulls';
import { creationOf } from '../sql-objects/attachments';

/**
 * A partitioned table or a partition, with its keys, checks and indexes.
 *
 * A partition is built whole and then attached. The server then adopts its indexes, so they keep their names.
 */
export function partitionDraft(relation: Relation, source: Source): Draft {
  const { subject, columns, comment, partitionKey, partitionBound } = relation;
  const table = quoteQualified(subject);
  const constraints = relation.constraints.filter(({ type }) => type !== 'f');
  const indexes = relation.indexes.filter(({ implied, valid }) => valid && !implied);
  const [parent] = (relation.parents ?? []).map(source.qualify);
  const lines = [
    ...columns.map((column) => columnDefinition(column, relation)),
    ...constraints.map(({ name, definition }) => `CONSTRAINT ${quoteName(name)} ${reproducible(definition)}`),
  ];
  const commentOn = (target: string, text: string | undefined): string[] =>
    text === undefined ? [] : [`COMMENT ON ${target} IS ${quoteText(text)}`];
  return {
    name: displayName(subject),
    subject,
    up: [
      `CREATE TABLE ${table} (\n  ${lines.join(',\n  ')}\n)${partitionKey ? ` PARTITION BY ${partitionKey}` : ''}`,
      ...unvalidatedDrafts(relation).flatMap(({ up }) => up),
      ...indexes.map(({ definition }) => creationOf(definition, source).replace(' ON ONLY ', ' ON ')),
      ...(parent ? [`ALTER TABLE ${quoteQualified(parent)} ATTACH PARTITION ${table} ${partitionBound}`] : []),
      ...commentOn(`TABLE ${table}`, comment),
      ...columns.flatMap((column) => commentOn(`COLUMN ${table}.${quoteName(column.name)}`, column.comment)),
    ],
    // A foreign key to the parent depends on each partition while that is attached.
    down: [
      ...(parent ? [`ALTER TABLE ${quoteQualified(parent)} DETACH PARTITION ${table}`] : []),
      `DROP TABLE ${table}`,
    ],
    oids: [relation, ...constraints, ...indexes]
      .map(({ oid }) => oid)
      .concat(columns.flatMap(({ defaultOid }) => defaultOid ?? [])),
  };
}

function columnDefinition(column: ColumnRow, relation: Relation): string {
  const collation = column.collation === undefined ? '' : ` COLLATE ${quoteName(column.collation)}`;
  return `${quoteName(column.name)} ${column.type}${collation}${valueClause(column, relation)}${notNullClause(column, relation)}`;
}

function notNullClause({ name, required }: ColumnRow, { notNulls }: Relation): string {
  if (!required) return '';
  const row = notNulls.find(({ column }) => column === name);
  if (!row || !needsName(row)) return ' NOT NULL';
  return ` CONSTRAINT ${quoteName(row.name)} NOT NULL${row.noInherit ? ' NO INHERIT' : ''}`;
}

function valueClause({ name, expression, generated, identity }: ColumnRow, { sequences }: Relation): string {
  const sequence = identity === '' ? undefined : sequences.find(({ column }) => column === name);
  if (sequence) {
    const { start, increment, min, max, cache, cycle } = sequence;
    const options = `START ${start} INCREMENT ${increment} MINVALUE ${min} MAXVALUE ${max} CACHE ${cache}`;
    const when = identity === 'a' ? 'ALWAYS' : 'BY DEFAULT';
    return ` GENERATED ${when} AS IDENTITY (SEQUENCE NAME ${quoteName(sequence.name)} ${options}${cycle ? ' CYCLE' : ''})`;
  }
  if (expression === undefined) return '';
  if (generated === '') return ` DEFAULT ${expression[1]}`;
  return ` GENERATED ALWAYS AS (${expressionOf(expression)}) ${generated === 's' ? 'STORED' : 'VIRTUAL'}`;
}
