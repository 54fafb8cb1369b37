import type { Config } from '../config/config';
import type { Catalog } from '../dialects/shared/catalog/catalog';
import type { Connection } from '../dialects/shared/connection/connection';
import { compareCatalog } from '../drift/compare-database';
import { withWrittenKey } from '../drift/written-key';
import { defaultsPrefix } from '../ingot/access';
import { differences as differencesOf, type Difference } from '../ingot/difference';
import { same } from '../ingot/equality';
import { EMPTY_INGOT, type Ingot } from '../ingot/ingot';
import { keyOf } from '../ingot/object-keys';
import { membersOfKind, objectsOf } from '../ingot/objects';
import { keyBy } from '../support/collections';

/** How the database differs from the entities, as `db:baseline` would find. Each key is the entities' own. */
export async function compare(
  connection: Connection,
  config: Config,
  entities: Ingot,
  catalog: Catalog,
): Promise<Difference[]> {
  if (objectsOf({ ...entities, roles: [] }).length === 0) {
    return objectsOf({ ...catalog.ingot, roles: [] }).flatMap((found) =>
      'table' in found ? [] : { key: keyOf(found), found },
    );
  }
  const { differences } = await compareCatalog(connection, config, entities, catalog);
  return [
    ...differences
      .filter(({ expected, found }) => !isDefaults((expected ?? found)?.definition.name, entities))
      .map((difference) => withWrittenKey(difference, entities)),
    ...inDefaultPrivileges(entities, catalog.ingot),
    ...inIndexNames(entities, catalog.ingot),
  ];
}

/** A pull wrote these in the server's own words, so any other wording is a difference. */
function inDefaultPrivileges(entities: Ingot, database: Ingot): Difference[] {
  const only = ({ sqlObjects }: Ingot): Ingot => ({
    ...EMPTY_INGOT,
    sqlObjects: sqlObjects.filter(({ name }) => isDefaults(name, entities)),
  });
  return differencesOf(only(entities), only(database));
}

function isDefaults(name: string | undefined, { roles }: Ingot): boolean {
  return roles.some((role) => name?.startsWith(defaultsPrefix(role.name)));
}

/** These are no drift. */
function inIndexNames(entities: Ingot, database: Ingot): Difference[] {
  const [ours = [], theirs = []] = [entities, database].map(({ tables }) =>
    tables.flatMap((table) => membersOfKind(table, 'partition')),
  );
  const byKey = keyBy(ours, keyOf);
  return theirs.flatMap((found) => {
    const expected = byKey.get(keyOf(found));
    return expected && !same(expected.definition.indexNames, found.definition.indexNames)
      ? { key: keyOf(found), expected, found }
      : [];
  });
}
