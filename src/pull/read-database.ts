import type { Config } from '../config/config';
import { ignoreMatcher } from '../config/ignore';
import { adoptionFor } from '../dialects/adoption';
import { readCatalog, type Catalog } from '../dialects/catalog';
import type { Connection } from '../dialects/connection';
import { capabilitiesOf } from '../dialects/dialect';
import { rendererFor } from '../dialects/renderer';
import { schemaRulesFor } from '../dialects/schema-rules';
import { assemble } from '../ingot/assemble';
import type { Ingot, QualifiedName, SqlObject } from '../ingot/ingot';
import { displayName } from '../ingot/names';
import { describeObject, keyOf, membersOfKind, objectsOf, type ObjectOf } from '../ingot/objects';
import { validateIngot } from '../ingot/validate';

const DETACHABLE = ['unique', 'check', 'index', 'foreignKey', 'trigger'] as const;

/** The catalog, in the terms in which entities can build it again. It covers the schemas that they have objects in. */
export async function readDatabase(connection: Connection, config: Config, entities: Ingot): Promise<Catalog> {
  const { tables, views, enums, routines, sequences } = entities;
  const objects: QualifiedName[] = [tables, views, enums, routines, sequences].flat();
  const catalog = await readCatalog(
    connection,
    config,
    objects.flatMap(({ schema }) => schema ?? []),
  );
  const collation = await adoptionFor(config.dialect).inheritedCollation(connection);
  return { ...catalog, ingot: expressible(withCollation(catalog.ingot, collation, config), config) };
}

function withCollation(ingot: Ingot, collation: string | undefined, { dialect }: Config): Ingot {
  if (collation === undefined) return ingot;
  const { canonicalTable } = schemaRulesFor(dialect);
  const tables = ingot.tables.map((table) => (table.collation ? table : canonicalTable({ ...table, collation })));
  return { ...ingot, tables };
}

/**
 * A database can hold what entities refuse to declare, such as a foreign key to a partitioned table, which has no
 * class. Each such member becomes an SQL object.
 */
function expressible(ingot: Ingot, config: Config): Ingot {
  const rules = schemaRulesFor(config.dialect);
  const violations = validateIngot(ingot, capabilitiesOf(config.dialect), ignoreMatcher(config));
  const invalid = new Set(violations.map(({ key }) => key));
  const refused = ingot.tables.flatMap((table) =>
    DETACHABLE.flatMap((kind) => membersOfKind(table, kind)).filter(
      (member) => invalid.has(keyOf(member)) || rules.refusals(member, table).some(Boolean),
    ),
  );
  if (refused.length === 0) return ingot;
  const keys = new Set(refused.map(keyOf));
  const rest = assemble(objectsOf(ingot).filter((object) => !keys.has(keyOf(object))));
  return { ...rest, sqlObjects: [...rest.sqlObjects, ...refused.map((member) => asSqlObject(member, ingot, config))] };
}

function asSqlObject(object: ObjectOf<(typeof DETACHABLE)[number]>, ingot: Ingot, config: Config): SqlObject {
  const statements = (kind: 'create' | 'drop'): string[] =>
    rendererFor(config)
      .render([{ kind, object }], { ingots: [ingot, ingot] })
      .flatMap((step) => (step.kind === 'sql' ? step.sql : []));
  const { forcingForeignKey } = adoptionFor(config.dialect);
  const up = object.kind === 'foreignKey' ? forcingForeignKey(statements('create')) : statements('create');
  const dependsOn = [displayName(object.table)];
  return { name: describeObject(object), up, down: statements('drop'), dependsOn };
}
