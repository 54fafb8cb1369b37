import type { EnumType } from '../../../ingot/ingot';
import { displayName } from '../../../ingot/names';
import type { ChangeOf } from '../../../plan/change';
import { hazards } from '../../../plan/hazard-texts';
import type { ObjectDdl } from '../../shared/ddl/object-ddl';
import { clauses, statement, words, type PlannedStep } from '../../shared/ddl/planned-step';
import type { RenderContext } from '../../shared/ddl/render-context';
import type { Reader } from '../catalog/reader';
import { IN_USER_SCHEMA, standsAlone, type NamedRow, type Source } from '../catalog/source';
import { relocate } from '../ddl/alter-table';
import { quoteQualified, quoteText } from '../quote';

export const ENUMS: ObjectDdl<'enum'> & Reader<'enum'> = {
  create: ({ object }) => [createEnum(object.definition)],
  drop: ({ object }) => [statement(`DROP TYPE ${quoteQualified(object.definition)}`)],
  rename: (change) => relocate('TYPE', change).map((sql) => statement(sql)),
  async read({ source }) {
    const entries = await readEnums(source);
    return { entries, definitions: entries.map((row) => ({ ...source.qualify(row), values: row.values })) };
  },
};

function createEnum(type: EnumType): PlannedStep {
  return statement(
    clauses(`CREATE TYPE ${quoteQualified(type)}`, `AS ENUM (${type.values.map(quoteText).join(', ')})`),
  );
}

export function addEnumValue(
  { enum: type, value, before }: ChangeOf<'addEnumValue'>,
  context: RenderContext,
): PlannedStep[] {
  // No `down` can take a value out of a partition key's enum again.
  const add = context.isInPartitionKey(type) ? 'ADD VALUE IF NOT EXISTS' : 'ADD VALUE';
  const position = before !== undefined && `BEFORE ${quoteText(before)}`;
  return [statement(words(`ALTER TYPE ${quoteQualified(type)} ${add} ${quoteText(value)}`, position))];
}

export function renameEnumValue({ enum: type, from, to }: ChangeOf<'renameEnumValue'>): PlannedStep[] {
  const sql = `ALTER TYPE ${quoteQualified(type)} RENAME VALUE ${quoteText(from)} TO ${quoteText(to)}`;
  return [statement(sql, hazards.renamed(`value ${from} of enum ${displayName(type)}`, to))];
}

function readEnums(source: Source): Promise<(NamedRow & { readonly values: readonly string[] })[]> {
  return source.rows(`
    SELECT t.oid, n.nspname AS schema, t.typname AS name,
      ARRAY(SELECT enumlabel FROM pg_enum WHERE enumtypid = t.oid ORDER BY enumsortorder) AS values
    FROM pg_type t JOIN pg_namespace n ON n.oid = t.typnamespace
    WHERE t.typtype = 'e' AND ${IN_USER_SCHEMA} AND ${standsAlone('pg_type', 't.oid')} ORDER BY 2, 3`);
}
