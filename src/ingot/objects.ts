import type { Column } from './column';
import type { EnumType, Extension, Ingot, QualifiedName, Routine, Sequence, SqlObject, View } from './ingot';
import { displayName, keyPart, nameKey, nameOf } from './names';
import type { Check, ForeignKey, Index, PrimaryKey, Table, TableHead, Trigger, Unique } from './table';

/** An ingot taken apart: the unit that is compared, stored in a patch, depended on and reported. */
export type SchemaObject = TopLevelObject | TableMember;

export type TopLevelObject =
  | { readonly kind: 'table'; readonly definition: TableHead }
  | { readonly kind: 'enum'; readonly definition: EnumType }
  | { readonly kind: 'view'; readonly definition: View }
  | { readonly kind: 'routine'; readonly definition: Routine }
  | { readonly kind: 'sequence'; readonly definition: Sequence }
  | { readonly kind: 'extension'; readonly definition: Extension }
  | { readonly kind: 'sql'; readonly definition: SqlObject };

export type TableMember = { readonly table: QualifiedName } & (
  | { readonly kind: 'column'; readonly definition: Column }
  | { readonly kind: 'primaryKey'; readonly definition: PrimaryKey }
  | { readonly kind: 'unique'; readonly definition: Unique }
  | { readonly kind: 'check'; readonly definition: Check }
  | { readonly kind: 'foreignKey'; readonly definition: ForeignKey }
  | { readonly kind: 'index'; readonly definition: Index }
  | { readonly kind: 'trigger'; readonly definition: Trigger }
);

export type ObjectKind = SchemaObject['kind'];

export type ObjectOf<Kind extends ObjectKind> = Extract<SchemaObject, { readonly kind: Kind }>;

/** `table:people`, `column:crm.people.name`, `routine:add(a integer)`. Patches store these. */
export type ObjectKey = string;

export const KIND_LABELS: Readonly<Record<ObjectKind, string>> = {
  table: 'table',
  column: 'column',
  primaryKey: 'primary key',
  unique: 'unique constraint',
  check: 'check',
  foreignKey: 'foreign key',
  index: 'index',
  trigger: 'trigger',
  enum: 'enum',
  view: 'view',
  routine: 'function',
  sequence: 'sequence',
  extension: 'extension',
  sql: 'SQL object',
};

export function tableKey(table: QualifiedName): ObjectKey {
  return `table:${nameKey(table)}`;
}

export function enumKey(name: QualifiedName): ObjectKey {
  return `enum:${nameKey(name)}`;
}

export function memberKey(kind: TableMember['kind'], table: QualifiedName, name: string): ObjectKey {
  // A table has one primary key, whatever its name, so that two branches cannot each add one.
  return kind === 'primaryKey' ? `${kind}:${nameKey(table)}` : `${kind}:${nameKey(table)}.${keyPart(name)}`;
}

export function keyOf(object: SchemaObject): ObjectKey {
  if ('table' in object) return memberKey(object.kind, object.table, object.definition.name);
  const key = `${object.kind}:${nameKey(object.definition)}`;
  return object.kind === 'routine' ? `${key}(${object.definition.parameters})` : key;
}

/** The `nameKey` of the table that a key names, or whose member it names. */
export function tableOfKey(key: ObjectKey): string | undefined {
  const colon = key.indexOf(':');
  const [kind, path] = [key.slice(0, colon), key.slice(colon + 1)];
  if (kind === 'table' || kind === 'primaryKey') return path;
  return kind in MEMBERS ? /^((?:"(?:[^"\\]|\\.)*"|[^"])*)\./s.exec(path)?.[1] : undefined;
}

/** `people`, `people.name`. */
export function pathOf(object: SchemaObject): string {
  return 'table' in object ? `${displayName(object.table)}.${object.definition.name}` : displayName(object.definition);
}

/** `column people.name`. */
export function describeObject(object: SchemaObject): string {
  return `${KIND_LABELS[object.kind]} ${pathOf(object)}`;
}

/** Like `describeObject`, where only the key is at hand. */
export function describeKey(key: ObjectKey): string {
  const colon = key.indexOf(':');
  return `${KIND_LABELS[key.slice(0, colon) as ObjectKind]} ${key.slice(colon + 1)}`;
}

/** Every object, each table before its members. */
export function objectsOf(ingot: Ingot): SchemaObject[] {
  return [
    ...ingot.extensions.map((definition) => ({ kind: 'extension', definition }) as const),
    ...ingot.enums.map((definition) => ({ kind: 'enum', definition }) as const),
    ...ingot.sequences.map((definition) => ({ kind: 'sequence', definition }) as const),
    ...ingot.routines.map((definition) => ({ kind: 'routine', definition }) as const),
    ...ingot.tables.flatMap((table) => [{ kind: 'table', definition: headOf(table) } as const, ...membersOf(table)]),
    ...ingot.views.map((definition) => ({ kind: 'view', definition }) as const),
    ...ingot.sqlObjects.map((definition) => ({ kind: 'sql', definition }) as const),
  ];
}

type MemberKind = TableMember['kind'];

const MEMBERS: { readonly [Kind in MemberKind]: (table: Table) => readonly ObjectOf<Kind>['definition'][] } = {
  column: (table) => table.columns,
  primaryKey: (table) => (table.primaryKey ? [table.primaryKey] : []),
  unique: (table) => table.uniques,
  check: (table) => table.checks,
  index: (table) => table.indexes,
  foreignKey: (table) => table.foreignKeys,
  trigger: (table) => table.triggers,
};

export function membersOf(table: Table): TableMember[] {
  return (Object.keys(MEMBERS) as MemberKind[]).flatMap((kind) => membersOfKind(table, kind));
}

export function membersOfKind<Kind extends MemberKind>(owner: Table, kind: Kind): ObjectOf<Kind>[] {
  const table = nameOf(owner);
  return MEMBERS[kind](owner).map((definition) => ({ kind, table, definition }) as ObjectOf<Kind>);
}

export function headOf(table: Table): TableHead {
  const { schema, name, className, junction, comment, engine, charset, collation, rowFormat } = table;
  return { schema, name, className, junction, comment, engine, charset, collation, rowFormat };
}
