import type { Ingot, QualifiedName } from './ingot';
import type { Namespace } from './kind';
import {
  type MemberDefinitions,
  type TopLevelDefinitions,
  isMemberKind,
  KINDS,
  kindsIn,
  MEMBER_KINDS,
  TOP_LEVEL_KINDS,
} from './kinds';
import { displayName, nameOf } from './names';
import { isSoleKind, type ObjectKey } from './object-keys';
import type { Table, TableHead } from './table';

/** An ingot taken apart: the unit that is compared, stored in a patch, depended on and reported. */
export type SchemaObject = TopLevelObject | TableMember;

type Tagged<Definitions> = {
  [Kind in keyof Definitions]: { readonly kind: Kind; readonly definition: Definitions[Kind] };
}[keyof Definitions];

export type TopLevelObject = Tagged<TopLevelDefinitions>;

export type TableMember = { readonly table: QualifiedName } & Tagged<MemberDefinitions>;

export type ObjectKind = SchemaObject['kind'];

export type ObjectOf<Kind extends ObjectKind> = Extract<SchemaObject, { readonly kind: Kind }>;

export type MemberKind = TableMember['kind'];

export type DefinitionOf<Kind extends ObjectKind> = (TopLevelDefinitions & MemberDefinitions)[Kind];

/** What stands beside the tables. */
export type LooseObject = Exclude<TopLevelObject, { readonly kind: 'table' }>;

/** The kinds that stand beside the tables and have a model, where an SQL object has only statements. */
export type ModelledKind = Exclude<LooseObject['kind'], 'sql'>;

const TOP_LEVEL = kindsIn(TOP_LEVEL_KINDS);
const MEMBERS = kindsIn(MEMBER_KINDS);

/** The `nameKey` of the table that a key names, or whose member it names. */
export function tableOfKey(key: ObjectKey): string | undefined {
  const colon = key.indexOf(':');
  const [kind, path] = [key.slice(0, colon), key.slice(colon + 1)];
  if (kind === 'table' || isSoleKind(kind)) return path;
  return isMemberKind(kind) ? /^((?:"(?:[^"\\]|\\.)*"|[^"])*)\./s.exec(path)?.[1] : undefined;
}

/** `people`, `people.name`. */
export function pathOf(object: SchemaObject): string {
  if (object.kind === 'rowSecurity') return `of ${displayName(object.table)}`;
  return 'table' in object ? `${displayName(object.table)}.${object.definition.name}` : displayName(object.definition);
}

/** `column people.name`. */
export function describeObject(object: SchemaObject): string {
  return `${KINDS[object.kind].label} ${pathOf(object)}`;
}

/** Like `describeObject`, where only the key is at hand. */
export function describeKey(key: ObjectKey): string {
  const colon = key.indexOf(':');
  return `${KINDS[key.slice(0, colon) as ObjectKind].label} ${key.slice(colon + 1)}`;
}

/** Every object, each table before its members. */
export function objectsOf(ingot: Ingot): SchemaObject[] {
  return TOP_LEVEL.flatMap((kind): SchemaObject[] =>
    kind === 'table'
      ? ingot.tables.flatMap((table) => [{ kind, definition: headOf(table) }, ...membersOf(table)])
      : looseOfKind(ingot, kind),
  );
}

export function looseObjectsOf(ingot: Ingot): LooseObject[] {
  return TOP_LEVEL.flatMap((kind) => (kind === 'table' ? [] : looseOfKind(ingot, kind)));
}

function looseOfKind(ingot: Ingot, kind: LooseObject['kind']): LooseObject[] {
  return ingot[TOP_LEVEL_KINDS[kind].collection].map((definition) => ({ kind, definition }) as LooseObject);
}

/** The collections whose objects have a name in one of these namespaces of a schema, or by default in any. */
export function collectionsIn(...namespaces: Namespace[]): (keyof Ingot)[] {
  const isWanted = (each: Namespace): boolean => namespaces.length === 0 || namespaces.includes(each);
  return Object.values(TOP_LEVEL_KINDS).flatMap((kind) => (kind.namespaces.some(isWanted) ? kind.collection : []));
}

/** What those collections hold, and the partitions that stand in another schema than their table. */
export function namedIn(ingot: Ingot, ...namespaces: Namespace[]): QualifiedName[] {
  const apart = (table: Table): QualifiedName[] =>
    table.partitions?.filter(({ schema }) => schema !== table.schema) ?? [];
  return collectionsIn(...namespaces).flatMap((collection): readonly QualifiedName[] =>
    collection === 'tables' ? [...ingot.tables, ...ingot.tables.flatMap(apart)] : ingot[collection],
  );
}

export function membersOf(table: Table): TableMember[] {
  return MEMBERS.flatMap((kind) => membersOfKind(table, kind));
}

export function membersBesides<Kind extends MemberKind>(
  table: Table,
  kinds: readonly Kind[],
): Exclude<TableMember, { readonly kind: Kind }>[] {
  const others = MEMBERS.filter((kind) => !kinds.some((each) => each === kind));
  return others.flatMap((kind) => membersOfKind(table, kind)) as Exclude<TableMember, { readonly kind: Kind }>[];
}

export function membersOfKind<Kind extends MemberKind>(owner: Table, kind: Kind): ObjectOf<Kind>[] {
  const table = nameOf(owner);
  const held = owner[MEMBER_KINDS[kind].collection] ?? [];
  return (Array.isArray(held) ? held : [held]).map((definition) => ({ kind, table, definition }) as ObjectOf<Kind>);
}

export function headOf(table: Table): TableHead {
  const { schema, name, className, junction, comment, engine, charset, collation, rowFormat, partitionBy, storage } =
    table;
  const head = {
    schema,
    name,
    className,
    junction,
    comment,
    engine,
    charset,
    collation,
    rowFormat,
    partitionBy,
    storage,
  };
  return head satisfies Record<keyof TableHead, unknown>;
}
