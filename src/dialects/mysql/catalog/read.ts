import { EMPTY_INGOT, type Ingot } from '../../../ingot/ingot';
import { isModelledKind, kindsIn, TOP_LEVEL_KINDS } from '../../../ingot/kinds';
import type { ObjectKind } from '../../../ingot/objects';
import type { RawCatalog } from '../../shared/catalog/catalog';
import type { Connection } from '../../shared/connection/connection';
import { OBJECTS } from '../objects/kinds';
import { readEvents } from '../objects/sql-objects/catalog';
import { readTables } from '../objects/tables/catalog';
import { IN_UTC, scopeOf } from '../settings';
import { readPrivileges } from './privileges';
import { readRelations } from './relations';
import { openSource, type Leftovers } from './source';

/** The kinds that the catalog lists only to an account with one of these privileges. */
const LISTED_WITH: { readonly [Kind in ObjectKind]?: readonly string[] } = {
  routine: ['EXECUTE', 'CREATE ROUTINE', 'ALTER ROUTINE', 'GLOBAL SELECT', 'SHOW_ROUTINE'],
  trigger: ['TRIGGER'],
  sql: ['EVENT'],
};

/** In UTC, as a generated step reads the default of a TIMESTAMP. */
export async function readMysqlCatalog(connection: Connection): Promise<RawCatalog> {
  const { enter, leave } = scopeOf(IN_UTC);
  await connection.query(enter);
  const catalog = await read(connection);
  await connection.query(leave);
  return catalog;
}

async function read(connection: Connection): Promise<RawCatalog> {
  const source = await openSource(connection);
  const leftovers: Leftovers = { sqlObjects: [], unmodelled: [] };
  const survey = { source, leftovers, relations: await readRelations(source) };
  let ingot: Ingot = { ...EMPTY_INGOT, tables: await readTables(survey) };
  const incomplete = new Set<ObjectKind>();
  for (const kind of kindsIn(OBJECTS).filter(isModelledKind)) {
    const { definitions = [], complete = true } = (await OBJECTS[kind]?.read(survey)) ?? {};
    ingot = { ...ingot, [TOP_LEVEL_KINDS[kind].collection]: definitions };
    if (!complete) incomplete.add(kind);
  }
  await readEvents(survey);

  const may = await readPrivileges(source);
  const isUnlisted = (kind: ObjectKind): boolean => LISTED_WITH[kind] !== undefined && !may(...LISTED_WITH[kind]);
  const hidden = kindsIn(OBJECTS).filter((kind) => incomplete.has(kind) || isUnlisted(kind));
  return { ingot, ...leftovers, foldsTableNames: source.foldsTableNames, hidden };
}
