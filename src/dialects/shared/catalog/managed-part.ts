import { assembleTable } from '../../../ingot/assemble';
import { ignoreMatcher } from '../../../ingot/ignore';
import type { Ingot, QualifiedName, SqlObject } from '../../../ingot/ingot';
import { TOP_LEVEL_KINDS } from '../../../ingot/kinds';
import { displayName, nameKey } from '../../../ingot/names';
import { isSoleKind } from '../../../ingot/object-keys';
import { headOf, membersOf, looseObjectsOf } from '../../../ingot/objects';
import type { Table, Trigger } from '../../../ingot/table';
import type { Attached, CatalogConfig } from './catalog';

/** The part of a database that a project manages. */
export interface ManagedPart {
  readonly holds: (object: Attached) => boolean;
  readonly narrow: (ingot: Ingot) => Ingot;
}

export interface Surroundings {
  readonly defaultSchema?: string;
  readonly alsoSchemas: readonly string[] | 'all';
  readonly tables: readonly Table[];
}

/** TypeORM lets users name its tables, so their columns identify them too. */
interface Likeness {
  readonly name: RegExp;
  readonly columns: string;
}

const HISTORY: Likeness = { name: /migration|history/i, columns: 'id name timestamp' };

const BOOKKEEPING: readonly Likeness[] = [
  HISTORY,
  { name: /metadata/i, columns: 'database name schema table type value' },
  { name: /cache/i, columns: 'duration id identifier query result time' },
];

export function managedPartOf(
  config: CatalogConfig,
  { defaultSchema, alsoSchemas, tables }: Surroundings,
): ManagedPart {
  const ignores = ignoreMatcher({ ignore: config.ignore, schema: defaultSchema });
  const bookkeeping = new Set(tables.filter(isBookkeeping).map(nameKey));
  const schemas =
    config.schema === undefined || alsoSchemas === 'all' ? undefined : reachedSchemas(tables, alsoSchemas);

  const holdsNamed = (object: QualifiedName): boolean =>
    !(object.schema === undefined && object.name.startsWith(config.migrationTable)) &&
    !bookkeeping.has(nameKey(object)) &&
    (schemas?.has(object.schema) ?? true) &&
    !ignores(object);
  const holdsColumn = (table: QualifiedName, column: string): boolean =>
    !ignores({ schema: table.schema, name: `${table.name}.${column}` });
  const holdsMember = (table: QualifiedName, member: string): boolean =>
    holdsColumn(table, member) && !ignores({ name: member });

  function narrowTable(table: Table): Table {
    const held = ({ name }: { readonly name: string }): boolean => holdsMember(table, name);
    // A column's bare name never matches: `queue_*` is meant for tables, not for `queue_id`.
    const allHeld = (columns: readonly string[]): boolean => columns.every((name) => holdsColumn(table, name));
    const members = membersOf(table).filter(({ kind, definition }) =>
      kind === 'column' ? holdsColumn(table, definition.name) : isSoleKind(kind) || held(definition),
    );
    const named = assembleTable(headOf(table), members);
    return {
      ...named,
      uniques: named.uniques.filter(({ columns }) => allHeld(columns)),
      foreignKeys: named.foreignKeys.filter(({ columns }) => allHeld(columns)),
      indexes: named.indexes.filter(({ parts }) => allHeld(parts.flatMap(({ column }) => column ?? []))),
      triggers: onlyTriggers(table.triggers, held),
    };
  }

  return {
    holds: ({ subject, member }) => holdsNamed(subject) && (member === undefined || holdsMember(subject, member)),
    narrow(ingot) {
      const collections = Object.values(TOP_LEVEL_KINDS).map(({ collection, namespaces }) => [
        collection,
        ingot[collection].filter((object) => (namespaces.length > 0 ? holdsNamed(object) : !ignores(object))),
      ]);
      const held: Ingot = { ...ingot, ...Object.fromEntries(collections) };
      return withoutLostDependencies({
        ...held,
        tables: config.ignore.length > 0 ? held.tables.map(narrowTable) : held.tables,
        roles: ingot.roles,
        grants: ingot.grants.filter(({ on }) => on.kind === 'schema' || holdsNamed(on)),
        sqlObjects: held.sqlObjects.filter((object) => !object.bookkeeping),
      });
    },
  };
}

/** One that followed a trigger which is left out follows what that one did. */
function onlyTriggers(all: readonly Trigger[], held: (trigger: Trigger) => boolean): Trigger[] {
  const nearestHeld = (name: string | undefined): string | undefined => {
    const trigger = all.find((each) => each.name === name);
    return trigger?.action.kind === 'body' && !held(trigger) ? nearestHeld(trigger.action.follows) : name;
  };
  return all.filter(held).map((trigger) => {
    const { action } = trigger;
    return action.kind === 'body'
      ? { ...trigger, action: { ...action, follows: nearestHeld(action.follows) } }
      : trigger;
  });
}

export function isTypeormHistory(table: Table): boolean {
  return isLike(HISTORY, table);
}

function isBookkeeping(table: Table): boolean {
  return BOOKKEEPING.some((likeness) => isLike(likeness, table));
}

function isLike({ name, columns }: Likeness, table: Table): boolean {
  return (
    name.test(table.name) &&
    table.columns
      .map((column) => column.name)
      .sort()
      .join(' ') === columns
  );
}

/** The default schema, the given ones, and those that their tables cannot be built without. */
function reachedSchemas(tables: readonly Table[], given: readonly string[]): ReadonlySet<string | undefined> {
  const reached = new Set([undefined, ...given]);
  for (const schema of reached) {
    for (const table of tables.filter((each) => each.schema === schema)) {
      for (const { references } of table.foreignKeys) reached.add(references.schema);
      for (const { type } of table.columns) reached.add(type.enum?.schema);
    }
  }
  return reached;
}

function withoutLostDependencies(ingot: Ingot): Ingot {
  const named: QualifiedName[] = [...ingot.tables, ...looseObjectsOf(ingot).map(({ definition }) => definition)];
  const known = new Set(named.flatMap((object) => [displayName(object), object.schema]));
  const prune = (object: SqlObject): SqlObject => {
    const dependsOn = [...new Set(object.dependsOn)].filter((name) => known.has(name) && name !== object.name).sort();
    return { ...object, dependsOn: dependsOn.length > 0 ? dependsOn : undefined };
  };
  return { ...ingot, sqlObjects: ingot.sqlObjects.map(prune) };
}
