import type { Config } from '../config/config';
import { readCatalog, type Catalog } from '../dialects/shared/catalog/catalog';
import type { Inspector } from '../dialects/shared/catalog/inspector';
import type { Connection } from '../dialects/shared/connection/connection';
import { rendererFor, type Renderer } from '../dialects/shared/ddl/renderer';
import { assemble } from '../ingot/assemble';
import { ignoreMatcher } from '../ingot/ignore';
import type { Ingot, SqlObject } from '../ingot/ingot';
import { displayName } from '../ingot/names';
import { keyOf } from '../ingot/object-keys';
import { describeObject, membersOf, namedIn, objectsOf, type TableMember } from '../ingot/objects';
import { validateIngot } from '../ingot/validate';
import { beyondTypeOrm } from './beside-typeorm';
import type { Survey } from './survey';

type Detachable = Exclude<TableMember, { readonly kind: 'column' | 'primaryKey' | 'partition' }>;

/** The catalog, in the terms in which entities can build it again. It covers the schemas that they have objects in. */
export async function readDatabase(connection: Connection, config: Config, survey: Survey): Promise<Catalog> {
  const catalog = await readCatalog(
    connection,
    config,
    namedIn(survey.ingot).flatMap(({ schema }) => schema ?? []),
  );
  const inspector = await config.dialect.inspector();
  const collation = await inspector.inheritedCollation(connection);
  const asSql = sqlObjectMaker(await rendererFor(config), inspector);
  return {
    ...catalog,
    ingot: expressible(withCollation(catalog.ingot, collation, config), config, asSql, beyondTypeOrm(survey)),
  };
}

function withCollation(ingot: Ingot, collation: string | undefined, { dialect }: Config): Ingot {
  if (collation === undefined) return ingot;
  const { canonicalTable } = dialect.conventions;
  const tables = ingot.tables.map((table) => (table.collation ? table : canonicalTable({ ...table, collation })));
  return { ...ingot, tables };
}

/**
 * A database can hold what entities refuse to declare, such as a foreign key to a partition, which has no
 * class. Each such member becomes an SQL object.
 */
function expressible(
  ingot: Ingot,
  config: Config,
  asSql: SqlObjectMaker,
  isUnsayable: (member: TableMember) => boolean,
): Ingot {
  const { conventions } = config.dialect;
  const violations = validateIngot(ingot, config.dialect.capabilities, ignoreMatcher(config));
  const invalid = new Set(violations.map(({ key }) => key));
  const refused = ingot.tables.flatMap((table) =>
    membersOf(table)
      .filter((member) => member.kind !== 'column' && member.kind !== 'primaryKey' && member.kind !== 'partition')
      .filter(
        (member) =>
          invalid.has(keyOf(member)) || isUnsayable(member) || conventions.refusals(member, table).some(Boolean),
      ),
  );
  if (refused.length === 0) return ingot;
  const keys = new Set(refused.map(keyOf));
  const rest = assemble(objectsOf(ingot).filter((object) => !keys.has(keyOf(object))));
  return { ...rest, sqlObjects: [...rest.sqlObjects, ...refused.map((member) => asSql(member, ingot))] };
}

type SqlObjectMaker = (object: Detachable, ingot: Ingot) => SqlObject;

function sqlObjectMaker(renderer: Renderer, { forcingForeignKey }: Inspector): SqlObjectMaker {
  return (object, ingot) => {
    const statements = (kind: 'create' | 'drop'): string[] =>
      renderer
        .render([{ kind, object }], { ingots: [ingot, ingot] })
        .flatMap((step) => (step.kind === 'sql' ? step.sql : []));
    const up = object.kind === 'foreignKey' ? forcingForeignKey(statements('create')) : statements('create');
    const dependsOn = [displayName(object.table)];
    return { name: describeObject(object), up, down: statements('drop'), dependsOn };
  };
}
