import { keyBy } from '../support/collections';
import { didYouMean } from '../support/suggest';
import type { Capabilities } from './capabilities';
import type { Column, ColumnType } from './column';
import { same } from './equality';
import type { Ingot, QualifiedName } from './ingot';
import { isOn, keysOf, startsWith } from './keys';
import { displayName, nameKey } from './names';
import type { ObjectOf, SchemaObject, TableMember } from './objects';
import type { Table } from './table';
import type { Refuse } from './validate-names';

interface Context {
  readonly capabilities: Capabilities;
  readonly isExternal: (table: QualifiedName) => boolean;
  readonly refuse: Refuse;
}

/** Finds what refers to a table, a column or an enum that is not there, or that does not fit. */
export function referenceFaults(ingot: Ingot, objects: readonly SchemaObject[], context: Context): void {
  const { refuse } = context;
  const tables = keyBy(ingot.tables, nameKey);
  const enums = new Set(ingot.enums.map(nameKey));
  let [table, position] = [ingot.tables[0], 0];

  for (const object of objects) {
    if (object.kind === 'table') table = ingot.tables[position++];
    const values =
      object.kind === 'column' ? object.definition.type.values : object.kind === 'enum' && object.definition.values;
    if (values && new Set(values).size < values.length)
      refuse(object, `lists the value "${firstRepeat(values)}" twice.`);
    const fields = object.kind === 'composite' ? object.definition.fields.map(({ name }) => name) : [];
    if (new Set(fields).size < fields.length) refuse(object, `lists the field "${firstRepeat(fields)}" twice.`);
    if (!table || !('table' in object)) continue;
    if (object.kind === 'column') {
      const named = object.definition.type.enum;
      if (named && !enums.has(nameKey(named)))
        refuse(object, `has the type "${displayName(named)}", which no enum defines.`);
      continue;
    }
    const names = columnsNamedBy(object);
    const columns = findColumns(names, table, object, refuse);
    const mayRepeat = object.kind === 'index' && context.capabilities.schemaWideIndexNames;
    if (!mayRepeat && new Set(names).size < names.length) refuse(object, `lists column "${firstRepeat(names)}" twice.`);
    const nullable = object.kind === 'primaryKey' && columns?.find((column) => column.nullable);
    if (nullable) refuse(object, `has the nullable column "${nullable.name}".`);
    if (object.kind === 'foreignKey' && columns) foreignKeyFaults(object, columns, tables, context);
  }
}

function columnsNamedBy({ kind, definition }: TableMember): readonly string[] {
  if (kind === 'index')
    return [...definition.parts.flatMap((part) => part.column ?? []), ...(definition.include ?? [])];
  return 'columns' in definition ? (definition.columns ?? []) : [];
}

function findColumns(names: readonly string[], table: Table, user: SchemaObject, refuse: Refuse): Column[] | undefined {
  const columns = names.flatMap((name) => {
    const column = table.columns.find((each) => each.name === name);
    if (column) return [column];
    const suggestion = didYouMean(
      name,
      table.columns.map((each) => each.name),
    );
    refuse(user, `names column "${name}", which table "${displayName(table)}" does not have.${suggestion}`);
    return [];
  });
  return columns.length === names.length ? columns : undefined;
}

function foreignKeyFaults(
  object: ObjectOf<'foreignKey'>,
  columns: readonly Column[],
  tables: ReadonlyMap<string, Table>,
  { capabilities, isExternal, refuse }: Context,
): void {
  const { references, referencedColumns } = object.definition;
  const [target, targetName] = [tables.get(nameKey(references)), displayName(references)];
  if (columns.length !== referencedColumns.length) {
    return refuse(
      object,
      `pairs ${columns.length} of its columns with ${referencedColumns.length} of "${targetName}".`,
    );
  }
  if (!target)
    return isExternal(references)
      ? undefined
      : refuse(object, `refers to table "${targetName}", which is not defined.`);
  if (target.partitionBy !== undefined && !capabilities.partitionsAreTables)
    refuse(object, `refers to "${targetName}", and this engine allows no foreign key to a partitioned table.`);
  const referenced = findColumns(referencedColumns, target, object, refuse);
  if (!referenced) return;
  const isStrict = capabilities.foreignKeysNeedIndex;
  referenced.forEach((other, i) => {
    const own = columns[i];
    if (!own || canRefer(own.type, other.type, isStrict)) return;
    const [from, to] = [
      `"${own.name}" (${typeText(own.type)})`,
      `${targetName}.${other.name} (${typeText(other.type)})`,
    ];
    refuse(object, `joins ${from} to ${to}. Give both the same type.`);
  });
  const backs = keysOf(target).some(
    (key) =>
      (key.unique && isOn(key, referencedColumns) && !isStrict) || (isStrict && startsWith(key, referencedColumns)),
  );
  if (!backs)
    refuse(
      object,
      `refers to ${targetName} (${referencedColumns.join(', ')}), which is neither its primary key nor unique.`,
    );
}

/** Types whose values can be compared with one another. A type that is in no family, such as a domain, passes. */
const FAMILIES = [
  /^(?:(?:tiny|small|medium|big)?int|integer|numeric|decimal|real|float|double|double precision)$/,
  /^(?:(?:var|bp)?char|text)$/,
  /^(?:(?:var)?binary|bytea)$/,
  /^(?:date|datetime|timestamp|timestamptz)$/,
  /^uuid$/,
  /^boolean$/,
  /^enum$/,
];

function canRefer(own: ColumnType, other: ColumnType, isStrict: boolean): boolean {
  if (own.name === other.name)
    return own.unsigned === other.unsigned && own.array === other.array && same(own.enum, other.enum);
  const [family, otherFamily] = [own, other].map(({ name }) => FAMILIES.findIndex((pattern) => pattern.test(name)));
  if (family === -1 || otherFamily === -1) return true;
  if (family !== otherFamily) return false;
  // MySQL compares numbers as they are stored. PostgreSQL widens an integer, but does not round to one.
  return family !== 0 || (!isStrict && (own.name.includes('int') || !other.name.includes('int')));
}

function typeText({ name, unsigned, array, enum: named }: ColumnType): string {
  return `${named ? displayName(named) : name}${unsigned ? ' unsigned' : ''}${array ? '[]' : ''}`;
}

function firstRepeat(items: readonly string[]): string | undefined {
  return items.find((item, i) => items.indexOf(item) < i);
}
