import { assemble, assembleTable } from '../ingot/assemble';
import type { Capabilities } from '../ingot/capabilities';
import type { Column } from '../ingot/column';
import type { Ingot, QualifiedName } from '../ingot/ingot';
import { displayName, nameKey } from '../ingot/names';
import { enumKey, keyOf, memberKey, type ObjectKey } from '../ingot/object-keys';
import { describeObject, headOf, looseObjectsOf, membersOf, type SchemaObject } from '../ingot/objects';
import type { Partition } from '../ingot/partitions';
import type { Table } from '../ingot/table';
import { keyBy } from '../support/collections';
import type { Change, ChangeOf } from './change';
import { Renames, type Moves } from './renames';

/** The ingot that the changes lead to. Like a server, it refuses to drop what is absent or to create what is there. */
export function applyChanges(ingot: Ingot, changes: readonly Change[], capabilities: Capabilities): Ingot {
  const draft = new Draft(ingot, capabilities);
  for (const change of changes) draft.apply(change);
  return draft.ingot();
}

class Draft {
  readonly #tables: Map<string, Table>;
  readonly #others: Map<ObjectKey, SchemaObject>;

  constructor(
    ingot: Ingot,
    private readonly capabilities: Capabilities,
  ) {
    this.#tables = keyBy(ingot.tables, nameKey);
    this.#others = keyBy<SchemaObject, ObjectKey>(looseObjectsOf(ingot), keyOf);
  }

  ingot(): Ingot {
    return { ...assemble(this.#others.values()), tables: [...this.#tables.values()] };
  }

  apply(change: Change): void {
    switch (change.kind) {
      case 'createTable':
        return this.#addTable(change.table);
      case 'dropTable':
        return void this.#takeTable(change.table);
      case 'alterTable': {
        const table = this.#takeTable(change.to);
        return this.#addTable(assembleTable({ ...change.to, partitionBy: table.partitionBy }, membersOf(table)));
      }
      case 'repartition': {
        const { partitionBy, partitions } = change.to;
        return this.#addTable({ ...this.#takeTable(change.table), partitionBy, partitions });
      }
      case 'create':
        return this.#swap(undefined, change.object);
      case 'drop': {
        const { object } = change;
        if (object.kind === 'partition')
          this.#editPartitions(object.table, (each) => (each.parent === object.definition.name ? [] : each));
        return this.#swap(object, undefined);
      }
      case 'replace':
        return this.#swap(change.from, change.object);
      case 'rename':
        return this.#rename(change);
      case 'renameSequence':
        return this.#editColumn(change.table, change.column, (column) => withSequenceName(column, change.to));
      case 'addEnumValue':
        return this.#editValues(change.enum, (values) =>
          values.toSpliced(
            change.before === undefined ? values.length : values.indexOf(change.before),
            0,
            change.value,
          ),
        );
      case 'renameEnumValue':
        return this.#editValues(change.enum, (values) =>
          values.map((value) => (value === change.from ? change.to : value)),
        );
      case 'addColumn':
        this.#swap(undefined, { kind: 'column', table: change.table, definition: change.column });
        return this.#swap(undefined, change.key);
      case 'dropColumn':
        return this.#swap({ kind: 'column', table: change.table, definition: change.column }, undefined);
      case 'alterColumn':
        this.#editColumn(change.table, change.from.name, () => change.to);
        return this.#swap(undefined, change.key);
      case 'fillColumn':
        return this.#editColumn(change.table, change.column.name, (column) => column);
      case 'namePartitionIndexes':
      case 'privileges':
      case 'verifyColumn':
      case 'createSchema':
      case 'dropSchema':
        return;
    }
  }

  #rename({ object, to }: ChangeOf<'rename'>): void {
    if (object.kind === 'table') {
      this.#addTable({ ...this.#takeTable(object.definition), schema: to.schema, name: to.name });
      return this.#follow({ tables: [[object.definition, to]] });
    }
    if (object.kind === 'column') {
      const { table, definition } = object;
      this.#assertFree(this.#membersOf(table), { ...object, definition: { ...definition, name: to.name } });
      this.#editColumn(table, definition.name, (column) => column);
      return this.#follow({ columns: [[table, definition.name, to.name]] });
    }
    const current = object.kind === 'partition' ? this.#membersOf(object.table).get(keyOf(object)) : undefined;
    const renamed = {
      ...(current ?? object).definition,
      ...('table' in object && object.kind !== 'partition' ? { name: to.name } : { schema: to.schema, name: to.name }),
    };
    this.#swap(object, { ...object, definition: renamed } as SchemaObject);
    if (object.kind === 'partition')
      this.#editPartitions(object.table, (each) =>
        each.parent === object.definition.name ? { ...each, parent: to.name } : each,
      );
    if (object.kind === 'enum') this.#follow({ enums: [[object.definition, to]] });
  }

  /** Updates the references to what was renamed. */
  #follow(moves: Moves): void {
    const renames = new Renames(moves, this.capabilities.quoting);
    const [moved] = [...(moves.tables ?? []), ...(moves.columns ?? []), ...(moves.enums ?? [])].map(([name]) =>
      nameKey(name),
    );
    for (const [key, table] of this.#tables) {
      const referred = moves.enums
        ? table.columns.flatMap(({ type }) => type.enum ?? [])
        : table.foreignKeys.map((each) => each.references);
      if (key !== moved && !referred.some((name) => nameKey(name) === moved)) continue;
      this.#tables.set(
        key,
        assembleTable(
          renames.head(headOf(table)),
          membersOf(table).map((member) => renames.member(member)),
        ),
      );
    }
  }

  #swap(old: SchemaObject | undefined, next: SchemaObject | undefined): void {
    const either = old ?? next;
    const table = either && 'table' in either ? either.table : undefined;
    const objects = table ? this.#membersOf(table) : this.#others;
    if (old && !objects.delete(keyOf(old))) throw new Error(`${describeObject(old)} does not exist`);
    if (next) objects.set(keyOf(this.#assertFree(objects, next)), next);
    if (table) this.#addTable(assembleTable(headOf(this.#takeTable(table)), [...objects.values()]));
  }

  #editColumn(table: QualifiedName, name: string, edit: (column: Column) => Column): void {
    if (!this.#membersOf(table).has(memberKey('column', table, name))) throw new Error(`column ${name} does not exist`);
    const owner = this.#takeTable(table);
    this.#addTable({
      ...owner,
      columns: owner.columns.map((column) => (column.name === name ? edit(column) : column)),
    });
  }

  #editPartitions(name: QualifiedName, edit: (partition: Partition) => Partition | readonly Partition[]): void {
    const table = this.#takeTable(name);
    this.#addTable({ ...table, partitions: table.partitions?.flatMap(edit) });
  }

  #editValues(name: QualifiedName, edit: (values: readonly string[]) => string[]): void {
    const object = this.#others.get(enumKey(name));
    if (object?.kind !== 'enum') throw new Error(`enum ${displayName(name)} does not exist`);
    this.#swap(object, { ...object, definition: { ...object.definition, values: edit(object.definition.values) } });
  }

  #assertFree(objects: ReadonlyMap<ObjectKey, SchemaObject>, object: SchemaObject): SchemaObject {
    if (objects.has(keyOf(object))) throw new Error(`${describeObject(object)} exists already`);
    return object;
  }

  #membersOf(name: QualifiedName): Map<ObjectKey, SchemaObject> {
    return keyBy<SchemaObject, ObjectKey>(membersOf(this.#table(name)), keyOf);
  }

  #addTable(table: Table): void {
    if (this.#tables.has(nameKey(table))) throw new Error(`table ${displayName(table)} exists already`);
    this.#tables.set(nameKey(table), table);
  }

  #takeTable(name: QualifiedName): Table {
    const table = this.#table(name);
    this.#tables.delete(nameKey(name));
    return table;
  }

  #table(name: QualifiedName): Table {
    const table = this.#tables.get(nameKey(name));
    if (!table) throw new Error(`table ${displayName(name)} does not exist`);
    return table;
  }
}

function withSequenceName(column: Column, name: string): Column {
  const { generation } = column;
  if (!generation || generation.kind === 'autoIncrement') throw new Error(`column ${column.name} owns no sequence`);
  return { ...column, generation: { ...generation, sequence: { ...generation.sequence, name } } };
}
