import type { Ingot, QualifiedName, SqlObject } from '../../../ingot/ingot';
import type { ObjectKind } from '../../../ingot/objects';
import { keyBy } from '../../../support/collections';
import type { Connection } from '../connection/connection';
import type { DatabaseConfig } from '../connection/database-config';
import { managedAccess } from './managed-access';
import { managedPartOf, type Surroundings } from './managed-part';

/** What a database holds. Expressions and queries are in the server's own words. */
export interface Catalog {
  readonly ingot: Ingot;
  /** What the ingot leaves out though it is ours, each as a phrase for people: `publication orders`. */
  readonly unmodelled: readonly string[];
  /** What the database has beside the ingot, from the server or an extension. It is compared only where it is declared. */
  readonly supplied: readonly RawSqlObject[];
  /** The roles that hold privileges on what the ingot has, but are not managed. */
  readonly otherRoles: readonly string[];
  /** Kinds of object that this account may not see, so that their absence from the ingot proves nothing. */
  readonly hidden: readonly ObjectKind[];
  /** What each SQL object is, or belongs to, by its name. */
  readonly subjects: ReadonlyMap<string, RawSqlObject>;
  /** The schema that unqualified names are in, where the engine has schemas. */
  readonly defaultSchema?: string;
  /** Whether the server keeps the names of tables in lower case, however they were written. */
  readonly foldsTableNames?: boolean;
}

export type CatalogConfig = Pick<DatabaseConfig, 'schema' | 'migrationTable' | 'ignore' | 'roles'>;

/** A dialect's reading of a whole database, before what is not ours is taken out. */
export interface RawCatalog {
  readonly ingot: Omit<Ingot, 'sqlObjects'>;
  readonly sqlObjects: readonly RawSqlObject[];
  readonly unmodelled: readonly Unmodelled[];
  readonly hidden: readonly ObjectKind[];
  readonly defaultSchema?: string;
  readonly foldsTableNames?: boolean;
}

/** Says whose it is, so that it is ignored together with its subject. */
export interface Attached {
  /** The object itself, or the table that it belongs to. */
  readonly subject: QualifiedName;
  /** Its name within that table. */
  readonly member?: string;
}

export interface RawSqlObject extends SqlObject, Attached {
  /** The server or an extension made it, not a user, as far as the catalog can tell. */
  readonly supplied?: 'surely' | 'perhaps';
  /** It only names what the entities define, or an earlier release did not read it. A pull keeps it, but entities without it do not differ. */
  readonly nominal?: true;
  /** It is ours only if this role is managed. */
  readonly role?: string;
}

export interface Unmodelled extends Attached {
  readonly description: string;
}

/**
 * Reads the schema and changes nothing. The connection must not be inside a transaction.
 *
 * A project that sets `schema` shares its database, so of the other schemas only `alsoSchemas` are read.
 */
export async function readCatalog(
  connection: Connection,
  config: CatalogConfig,
  alsoSchemas: Surroundings['alsoSchemas'] = [],
): Promise<Catalog> {
  const inspector = await connection.dialect.inspector();
  const { ingot, sqlObjects, unmodelled, hidden, defaultSchema, foldsTableNames } = await inspector.read(
    connection,
    config,
  );
  const managed = managedPartOf(config, { defaultSchema, alsoSchemas, tables: ingot.tables });
  const held = sqlObjects
    .filter(managed.holds)
    .filter(({ role }) => role === undefined || config.roles?.includes(role));
  const ours = held
    .filter(({ supplied }) => !supplied)
    .map(({ name, up, down, dependsOn }) => ({ name, up, down, dependsOn }));
  const access = managedAccess(managed.narrow({ ...ingot, sqlObjects: ours }), config.roles ?? [], held);
  return {
    ingot: withoutUndefined(access.ingot),
    otherRoles: access.otherRoles,
    unmodelled: [...unmodelled.filter(managed.holds).map(({ description }) => description), ...access.unmodelled],
    supplied: held.filter(({ supplied }) => supplied),
    hidden,
    subjects: keyBy(sqlObjects, ({ name }) => name),
    defaultSchema,
    foldsTableNames,
  };
}

/** A field that is there but undefined would override a default in a spread. */
function withoutUndefined(ingot: Ingot): Ingot {
  return JSON.parse(JSON.stringify(ingot)) as Ingot;
}
