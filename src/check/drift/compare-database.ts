import { type Catalog, type CatalogConfig, readCatalog } from '../../dialects/catalog';
import { scopeOf } from '../../dialects/catalog-scope';
import type { Connection } from '../../dialects/connection';
import type { Difference } from '../../ingot/difference';
import type { Ingot, QualifiedName } from '../../ingot/ingot';
import { describeObject, type ObjectKind } from '../../ingot/objects';
import { createdBy } from '../../ingot/sql-object';
import { compareIngots, type Comparison } from './compare-ingots';
import { accountForSqlObjects } from './sql-objects';

const HIDDEN_KINDS: Readonly<Partial<Record<ObjectKind, string>>> = {
  view: 'views, which need the privilege SHOW VIEW',
  routine: 'functions and procedures, whose definitions this account may not read',
  trigger: 'triggers, which need the privilege TRIGGER',
  sql: 'events, which need the privilege EVENT',
};

/** How a database differs from an ingot. It only reads, and the connection must not be inside a transaction. */
export async function compareDatabase(
  connection: Connection,
  config: CatalogConfig,
  expected: Ingot,
): Promise<Comparison> {
  const catalog = await readCatalog(connection, config, schemasOf(expected, connection));
  return withoutNamings(await compareCatalog(connection, config, expected, catalog), catalog);
}

/** Entities that leave a name to the server do not differ from a database in which somebody chose it. */
export function withoutNamings({ differences, notCompared }: Comparison, { subjects }: Catalog): Comparison {
  const namings = differences.filter(
    ({ expected, found }) => !expected && found?.kind === 'sql' && subjects.get(found.definition.name)?.nominal,
  );
  return {
    differences: differences.filter((difference) => !namings.includes(difference)),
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
  whole: Ingot,
  catalog: Catalog,
): Promise<Comparison> {
  const { defaultSchema, hidden } = catalog;
  const scope = scopeOf(config, { defaultSchema, alsoSchemas: 'all', tables: whole.tables });
  const expected = catalog.foldsTableNames ? withTableNamesFolded(scope.narrow(whole)) : scope.narrow(whole);
  const compared = await compareIngots(connection, expected, catalog.ingot);
  const { quoting } = connection.dialect.capabilities;
  const { differences, notCompared } = await accountForSqlObjects(compared.differences, {
    connection,
    expected,
    catalog,
    scope,
    quoting,
  });

  const isHidden = ({ expected, found }: Difference): boolean =>
    expected !== undefined && expected.kind !== 'sql' && found === undefined && hidden.includes(expected.kind);
  return {
    differences: differences.filter((difference) => !isHidden(difference)),
    notCompared: [
      ...hidden.flatMap((kind) => HIDDEN_KINDS[kind] ?? []),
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
function schemasOf(ingot: Ingot, { dialect }: Pick<Connection, 'dialect'>): string[] {
  const { tables, enums, views, routines, sequences, sqlObjects } = ingot;
  const created = sqlObjects.flatMap((object) => createdBy(object, dialect.capabilities.quoting));
  const objects: QualifiedName[] = [tables, enums, views, routines, sequences, created].flat();
  const own = created.filter(({ kind }) => kind === 'schema').map(({ name }) => name);
  return [...new Set([...objects.flatMap(({ schema }) => schema ?? []), ...own])];
}

function withTableNamesFolded(ingot: Ingot): Ingot {
  const fold = <Named extends QualifiedName>(named: Named): Named => ({ ...named, name: named.name.toLowerCase() });
  const tables = ingot.tables.map((table) => ({
    ...fold(table),
    foreignKeys: table.foreignKeys.map((key) => ({ ...key, references: fold(key.references) })),
  }));
  return { ...ingot, tables, views: ingot.views.map(fold), sequences: ingot.sequences.map(fold) };
}
