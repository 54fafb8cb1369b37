import type { ChangeOf } from '../../../../plan/change';
import { noted, statement, type PlannedStep } from '../../../shared/ddl/planned-step';
import { quoteBody, quoteQualified, quoteText } from '../../quote';
import { notNullName } from '../../schema/not-null-name';

type Names = readonly [was: string, becomes: string];

/**
 * After a rename, gives each NOT NULL the name that a fresh database has. One that somebody named, or that a parent
 * table decides, stays as it is. Before PostgreSQL 18 the query finds nothing.
 */
export function renameNotNulls(change: ChangeOf<'rename'>): PlannedStep[] {
  const rows = namesOf(change)
    .filter(([was, becomes]) => was !== becomes)
    .map((names) => `(${names.map(quoteText).join(', ')})`);
  if (rows.length === 0) return [];
  const table = quoteText(quoteQualified('table' in change.object ? change.object.table : change.to));
  const body = `DECLARE k record; BEGIN
  FOR k IN SELECT * FROM (VALUES ${rows.join(',\n    ')}) v (was, becomes)
    JOIN pg_constraint ON (conrelid, conname, contype) = (${table}::regclass, was, 'n')
  LOOP EXECUTE format('ALTER TABLE %s RENAME CONSTRAINT %I TO %I', k.conrelid::regclass, k.was, k.becomes); END LOOP;
EXCEPTION WHEN duplicate_object OR undefined_object OR invalid_table_definition THEN NULL; END`;
  return noted('PostgreSQL 18 names each NOT NULL after its table and column.', [statement(`DO ${quoteBody(body)}`)]);
}

function namesOf({ object, to, required = [] }: ChangeOf<'rename'>): Names[] {
  if (object.kind === 'table') {
    return required.map((column) => [notNullName(object.definition.name, column), notNullName(to.name, column)]);
  }
  if (object.kind !== 'column' || object.definition.nullable) return [];
  return [[notNullName(object.table.name, object.definition.name), notNullName(object.table.name, to.name)]];
}
