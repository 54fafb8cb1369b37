import type { Config } from '../config/config';
import type { Catalog } from '../dialects/shared/catalog/catalog';
import type { Connection } from '../dialects/shared/connection/connection';
import { compareCatalog } from '../drift/compare-database';
import { withWrittenKey } from '../drift/written-key';
import type { Difference } from '../ingot/difference';
import type { Ingot } from '../ingot/ingot';
import { keyOf } from '../ingot/object-keys';
import { objectsOf } from '../ingot/objects';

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
  return differences.map((difference) => withWrittenKey(difference, entities));
}
