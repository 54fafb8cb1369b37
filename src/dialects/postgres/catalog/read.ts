import { EMPTY_INGOT, type Ingot } from '../../../ingot/ingot';
import { isModelledKind, kindsIn, TOP_LEVEL_KINDS } from '../../../ingot/kinds';
import { displayName } from '../../../ingot/names';
import { keyBy } from '../../../support/collections';
import type { CatalogConfig, RawCatalog } from '../../shared/catalog/catalog';
import type { Connection } from '../../shared/connection/connection';
import { findHome } from '../connection/search-path';
import { isPlainIndex } from '../objects/indexes';
import { OBJECTS } from '../objects/kinds';
import { ownColumnDrafts, partitionReader, unfinishedIndexDrafts } from '../objects/partitions/catalog';
import { readSchemas } from '../objects/schemas';
import { readSequences } from '../objects/sequences';
import { attachmentsOf } from '../objects/sql-objects/attachments';
import { readSqlObjects } from '../objects/sql-objects/catalog';
import { readComments } from '../objects/sql-objects/comments';
import { resolveDrafts } from '../objects/sql-objects/dependencies';
import { isPlainTable, looseSequences, toTable } from '../objects/tables/catalog';
import { viewOptionDrafts } from '../objects/views';
import type { Found } from './reader';
import { readRelations, type Relation } from './relations';
import { openSource, type NamedRow, type Source } from './source';
import { readUnmodelled } from './unmodelled';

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
  const partitionsOf = partitionReader(relations, source);
  const tables = relations.filter(isPlainTable).map((relation) => {
    const table = toTable(relation, source);
    const partitions = partitionsOf(relation, table);
    return partitions.length > 0 ? { ...table, partitions } : table;
  });
  let ingot: Ingot = { ...EMPTY_INGOT, tables };
  const found: Found<unknown>[] = [];
  for (const kind of kindsIn(OBJECTS).filter(isModelledKind)) {
    const ofKind = await OBJECTS[kind].read({ source, relations, sequences });
    ingot = { ...ingot, [TOP_LEVEL_KINDS[kind].collection]: ofKind.definitions };
    found.push(ofKind);
  }

  const owners = ownersById(
    relations,
    found.flatMap(({ entries = [] }) => entries),
  );
  const commented = found.flatMap(({ entries = [], hasComments }) =>
    hasComments ? entries.map(({ oid }) => oid) : [],
  );
  const byId = keyBy(relations, ({ oid }) => oid);
  const policies = new Set(relations.filter(isPlainTable).flatMap((table) => table.policies.map(({ oid }) => oid)));
  const drafts = [
    ...(await readSchemas(source, ingot)),
    ...(await readSqlObjects(source)).filter(({ oids }) => !oids.some((oid) => policies.has(oid))),
    ...found.flatMap((ofKind) => ofKind.drafts ?? []),
    ...relations.flatMap((relation) => [
      ...ownColumnDrafts(relation, byId),
      ...unfinishedIndexDrafts(relation, relations, source),
      ...attachmentsOf(relation, byId, source),
      ...viewOptionDrafts(relation),
    ]),
    ...(await readComments(source, new Set([...modelledIndexes(relations), ...commented]), owners)),
  ];
  const names = new Map([...owners].map(([oid, owner]) => [oid, displayName(qualify(owner))]));
  const sqlObjects = await resolveDrafts(drafts, names, source);
  return { ingot, sqlObjects, unmodelled: await readUnmodelled(source, relations), hidden: [], defaultSchema };
}

/** The named object that each catalog entry is, or is a member of. */
function ownersById(relations: readonly Relation[], others: readonly NamedRow[]): Map<string, NamedRow> {
  const owners = new Map<string, NamedRow>();
  for (const relation of relations) {
    const { constraints, notNulls, indexes, triggers, policies, sequences } = relation;
    for (const { oid } of [relation, ...constraints, ...notNulls, ...indexes, ...triggers, ...policies, ...sequences])
      owners.set(oid, relation);
  }
  for (const row of others) owners.set(row.oid, row);
  return owners;
}

function modelledIndexes(relations: readonly Relation[]): Set<string> {
  const indexes = relations.filter(isPlainTable).flatMap((relation) => relation.indexes);
  return new Set(indexes.filter((index) => !index.implied && isPlainIndex(index)).map(({ oid }) => oid));
}
