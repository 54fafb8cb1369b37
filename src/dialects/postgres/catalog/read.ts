import type { Ingot, QualifiedName } from '../../../ingot/ingot';
import { displayName } from '../../../ingot/names';
import { keyBy } from '../../../support/collections';
import type { CatalogConfig, RawCatalog } from '../../shared/catalog/catalog';
import type { Connection } from '../../shared/connection/connection';
import { findHome } from '../connection/search-path';
import { quoteName } from '../quote';
import { attachmentsOf } from './attachments';
import { readComments } from './comments';
import { resolveDrafts } from './dependencies';
import { isPlainIndex } from './indexes';
import { partitionDraft } from './partitions';
import { readRelations, type Relation } from './relations';
import { readRoutines, routineDraft, toRoutine } from './routines';
import { readSequences, sequenceOptions } from './sequences';
import { type Draft, IN_USER_SCHEMA, type NamedRow, openSource, type Source, standsAlone } from './source';
import { readSqlObjects } from './sql-objects';
import { isPlainTable, looseSequences, toTable } from './tables';
import { readUnmodelled } from './unmodelled';
import { toViews, viewOptionDrafts } from './views';

export async function readPostgresCatalog(connection: Connection, config: CatalogConfig): Promise<RawCatalog> {
  await connection.query('BEGIN ISOLATION LEVEL REPEATABLE READ, READ ONLY');
  try {
    const { schema, path } = await findHome(connection, config);
    await connection.query(`SET LOCAL search_path = ${path}`);
    return await read(await openSource(connection, schema));
  } finally {
    await connection.query('ROLLBACK');
  }
}

async function read(source: Source): Promise<RawCatalog> {
  const { qualify, defaultSchema } = source;
  const allSequences = await readSequences(source);
  const relations = await readRelations(source, allSequences);
  const sequences = [...allSequences.filter(({ table }) => table === undefined), ...relations.flatMap(looseSequences)];
  const routines = await readRoutines(source);
  const enums = await readEnums(source);
  const extensions = await readExtensions(source);
  const ingot = {
    tables: relations.filter(isPlainTable).map((relation) => toTable(relation, source)),
    enums: enums.map((row) => ({ ...qualify(row), values: row.values })),
    views: relations.flatMap(toViews),
    routines: routines.filter(({ plain }) => plain).map((row) => toRoutine(row, source)),
    sequences: sequences.map((row) => ({ ...qualify(row), ...sequenceOptions(row) })),
    extensions: extensions.map(qualify),
  };

  const owners = ownersById(relations, [...sequences, ...routines, ...enums, ...extensions]);
  const byId = keyBy(relations, ({ oid }) => oid);
  const drafts = [
    ...(await readSchemas(source, ingot)),
    ...(await readSqlObjects(source)),
    ...routines.filter(({ plain }) => !plain).map((row) => routineDraft(row, source)),
    ...relations.flatMap((relation) => [
      ...(relation.query || isPlainTable(relation) ? [] : [partitionDraft(relation, source)]),
      ...attachmentsOf(relation, byId, source),
      ...viewOptionDrafts(relation),
    ]),
    ...(await readComments(source, modelledIndexes(relations), owners)),
  ];
  const names = new Map([...owners].map(([oid, owner]) => [oid, displayName(qualify(owner))]));
  const sqlObjects = await resolveDrafts(drafts, names, source);
  return { ingot, sqlObjects, unmodelled: await readUnmodelled(source, relations), hidden: [], defaultSchema };
}

function readEnums(source: Source): Promise<(NamedRow & { readonly values: readonly string[] })[]> {
  return source.rows(`
    SELECT t.oid, n.nspname AS schema, t.typname AS name,
      ARRAY(SELECT enumlabel FROM pg_enum WHERE enumtypid = t.oid ORDER BY enumsortorder) AS values
    FROM pg_type t JOIN pg_namespace n ON n.oid = t.typnamespace
    WHERE t.typtype = 'e' AND ${IN_USER_SCHEMA} AND ${standsAlone('pg_type', 't.oid')} ORDER BY 2, 3`);
}

/** One in a system schema put itself there, and will again. */
async function readExtensions(source: Source): Promise<NamedRow[]> {
  const rows = await source.rows<NamedRow>(`
    SELECT e.oid, n.nspname AS schema, e.extname AS name
    FROM pg_extension e JOIN pg_namespace n ON n.oid = e.extnamespace WHERE e.extname <> 'plpgsql' ORDER BY 3`);
  return rows.map((row) => (row.schema === 'pg_catalog' ? { ...row, schema: source.defaultSchema } : row));
}

/** A schema comes and goes with its modelled objects. Only one that has none needs a statement. */
async function readSchemas(source: Source, ingot: Omit<Ingot, 'sqlObjects'>): Promise<Draft[]> {
  const objects: QualifiedName[] = Object.values(ingot).flat();
  const implied = new Set([source.defaultSchema, 'public', ...objects.map(({ schema }) => schema)]);
  const rows = await source.rows<{ name: string }>(`
    SELECT n.nspname AS name FROM pg_namespace n WHERE ${IN_USER_SCHEMA} AND ${standsAlone('pg_namespace', 'n.oid')}
    ORDER BY 1`);
  return rows
    .filter(({ name }) => !implied.has(name))
    .map(({ name }) => ({
      name,
      subject: { schema: name, name },
      up: [`CREATE SCHEMA ${quoteName(name)}`],
      down: [`DROP SCHEMA ${quoteName(name)}`],
      oids: [],
    }));
}

/** The named object that each catalog entry is, or is a member of. */
function ownersById(relations: readonly Relation[], others: readonly NamedRow[]): Map<string, NamedRow> {
  const owners = new Map<string, NamedRow>();
  for (const relation of relations) {
    const { constraints, notNulls, indexes, triggers, sequences } = relation;
    for (const { oid } of [relation, ...constraints, ...notNulls, ...indexes, ...triggers, ...sequences])
      owners.set(oid, relation);
  }
  for (const row of others) owners.set(row.oid, row);
  return owners;
}

function modelledIndexes(relations: readonly Relation[]): Set<string> {
  const indexes = relations.filter(isPlainTable).flatMap((relation) => relation.indexes);
  return new Set(indexes.filter((index) => !index.implied && isPlainIndex(index)).map(({ oid }) => oid));
}
