import { type Catalog, type CatalogConfig, readCatalog } from '../dialects/shared/catalog/catalog';
import { managedPartOf } from '../dialects/shared/catalog/managed-part';
import type { Connection } from '../dialects/shared/connection/connection';
import type { Difference } from '../ingot/difference';
import type { Ingot, QualifiedName } from '../ingot/ingot';
import { KINDS } from '../ingot/kinds';
import { lift } from '../ingot/lift';
import { collectionsIn, namedIn, describeObject, type ObjectKind } from '../ingot/objects';
import { createdBy } from '../ingot/sql-object';
import { compareIngots, type Drift } from './compare-ingots';
import { isKeptByPublic } from './grants';
import { accountForSqlObjects } from './sql-objects';
import { withoutUnlistedPartitions } from './unlisted-partitions';

const HIDDEN_KINDS: Readonly<Partial<Record<ObjectKind, string>>> = {
  view: 'views, which need the privilege SHOW VIEW',
  routine: 'functions and procedures, whose definitions this account may not read',
  trigger: 'triggers, which need the privilege TRIGGER',
  sql: 'events, which need the privilege EVENT',
};

/** How a database differs from an ingot. It only reads, and the connection must not be inside a transaction. */
export async function compareDatabase(connection: Connection, config: CatalogConfig, expected: Ingot): Promise<Drift> {
  const roles = expected.roles.map(({ name }) => name);
  const catalog = await readCatalog(connection, { ...config, roles }, schemasOf(expected, connection));
  return withoutNamings(await compareCatalog(connection, config, expected, catalog), catalog);
}

/** Entities that leave a name to the server, or a partition to run time, do not differ from a database that has it. */
export function withoutNamings({ differences: all, notCompared }: Drift, catalog: Catalog): Drift {
  const { subjects } = catalog;
  const differences = withoutUnlistedPartitions(all, catalog);
  const namings = differences.filter(
    ({ expected, found }) => !expected && found?.kind === 'sql' && subjects.get(found.definition.name)?.nominal,
  );
  return {
    differences: differences.filter((difference) => !namings.includes(difference) && !isKeptByPublic(difference)),
    notCompared: [
      ...notCompared,
      ...namings.map(({ found }) => `the ${found?.definition.name}, which nothing declares`),
    ],
  };
}

/** Every difference from a catalog that has just been read, down to those in name only. */
export async function compareCatalog(
  connection: Connection,
  config: CatalogConfig,
  given: Ingot,
  catalog: Catalog,
): Promise<Drift> {
  const { defaultSchema, hidden } = catalog;
  const { ingot: whole } = await lift(given, catalog.ingot, connection.dialect);
  const managed = managedPartOf(config, { defaultSchema, alsoSchemas: 'all', tables: whole.tables });
  const expected = catalog.foldsTableNames ? withTableNamesFolded(managed.narrow(whole)) : managed.narrow(whole);
  const compared = await compareIngots(connection, expected, catalog.ingot);
  const { quoting } = connection.dialect.capabilities;
  const { differences, notCompared } = await accountForSqlObjects(compared.differences, {
    connection,
    expected,
    catalog,
    managed,
    quoting,
  });

  const isHidden = ({ expected, found }: Difference): boolean =>
    expected !== undefined && expected.kind !== 'sql' && found === undefined && hidden.includes(expected.kind);
  return {
    differences: differences.filter((difference) => !isHidden(difference)),
    notCompared: [
      ...hidden.map((kind) => HIDDEN_KINDS[kind] ?? `each ${KINDS[kind].label}, which this account may not see`),
      ...differences
        .filter(isHidden)
        .flatMap(({ expected }) => (expected ? `${describeObject(expected)}, which this account cannot see` : [])),
      ...compared.notCompared,
      ...notCompared,
      ...catalog.unmodelled,
    ],
  };
}

/** The schemas that an ingot has objects in. */
export function schemasOf(ingot: Ingot, { dialect }: Pick<Connection, 'dialect'>): string[] {
  const created = ingot.sqlObjects.flatMap((object) => createdBy(object, dialect.capabilities.quoting));
  const objects = [...namedIn(ingot), ...created];
  const own = created.filter(({ kind }) => kind === 'schema').map(({ name }) => name);
  const granted = ingot.grants.flatMap(({ on }) => (on.kind === 'schema' ? on.name : []));
  return [...new Set([...objects.flatMap(({ schema }) => schema ?? []), ...own, ...granted])];
}

function withTableNamesFolded(ingot: Ingot): Ingot {
  const fold = <Named extends QualifiedName>(named: Named): Named => ({ ...named, name: named.name.toLowerCase() });
  const tables = ingot.tables.map((table) => ({
    ...fold(table),
    foreignKeys: table.foreignKeys.map((key) => ({ ...key, references: fold(key.references) })),
  }));
  const relations = collectionsIn('relation').map((each) => [each, ingot[each].map(fold)]);
  return { ...ingot, ...Object.fromEntries(relations), tables };
}
