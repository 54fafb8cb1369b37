import type { ObjectKind } from '../../../ingot/objects';
import type { RawCatalog } from '../../shared/catalog/catalog';
import type { Connection } from '../../shared/connection/connection';
import { IN_UTC, scopeOf } from '../settings';
import { readPrivileges } from './privileges';
import { readEvents, readRoutines } from './routines';
import { readSequences } from './sequences';
import { type Leftovers, openSource } from './source';
import { readRelations, readTables } from './tables';
import { readViews } from './views';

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
  const relations = await readRelations(source);
  const tables = await readTables(relations, source, leftovers);
  const { views, complete: seesViews } = await readViews(relations, source, leftovers);
  const { routines, complete: seesBodies } = await readRoutines(source, leftovers);
  const sequences = await readSequences(relations, source);
  await readEvents(source, leftovers);

  const may = await readPrivileges(source);
  const listsRoutines = may('EXECUTE', 'CREATE ROUTINE', 'ALTER ROUTINE', 'GLOBAL SELECT', 'SHOW_ROUTINE');
  const visibility: [ObjectKind, boolean][] = [
    ['view', seesViews],
    ['routine', seesBodies && listsRoutines],
    ['trigger', may('TRIGGER')],
    ['sql', may('EVENT')],
  ];
  return {
    ingot: { tables, views, routines, sequences, enums: [], extensions: [] },
    ...leftovers,
    foldsTableNames: source.foldsTableNames,
    hidden: visibility.filter(([, visible]) => !visible).map(([kind]) => kind),
  };
}
