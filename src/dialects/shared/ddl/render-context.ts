import type { Ingot, QualifiedName } from '../../../ingot/ingot';
import { kindOf } from '../../../ingot/kinds';
import { displayName, nameKey } from '../../../ingot/names';
import { keyOf, memberKey, type ObjectKey } from '../../../ingot/object-keys';
import { describeObject } from '../../../ingot/objects';
import { keyColumnsOf } from '../../../ingot/partitions';
import type { Table } from '../../../ingot/table';
import type { Change, ChangeOf } from '../../../plan/change';
import { hazards } from '../../../plan/hazard-texts';
import { groupBy } from '../../../support/collections';
import type { Dialect } from '../../dialect';
import type { Risk } from './planned-step';

export interface RenderOptions {
  readonly online?: boolean;
  /** The ingots before and after. An online plan needs them to know what a table allows. */
  readonly ingots?: readonly Ingot[];
}

/** What rendering one change needs to know of the others. It also judges the hazards that are alike on every engine. */
export class RenderContext {
  readonly #unused = new Set<string>();
  readonly #created = new Set<ObjectKey>();
  readonly #dropped = new Set<string>();
  readonly #allNull = new Set<ObjectKey>();
  #altering = 0;
  #isTogether = false;
  #versions?: ReadonlyMap<string, readonly Table[]>;

  constructor(
    readonly dialect: Dialect,
    private readonly options: RenderOptions,
  ) {}

  /** Takes note of the whole migration, before any of it is rendered. */
  survey(changes: readonly Change[]): void {
    for (const change of changes) {
      if (change.kind === 'create') this.#created.add(keyOf(change.object));
      if (change.kind === 'dropTable') this.#dropped.add(nameKey(change.table));
    }
  }

  creates(key: ObjectKey): boolean {
    return this.#created.has(key);
  }

  drops(table: QualifiedName): boolean {
    return this.#dropped.has(nameKey(table));
  }

  /** Takes note of each change in its turn. */
  advance(change: Change, isTogether = false): void {
    this.#isTogether = isTogether;
    if (change.kind !== 'verifyColumn') this.#altering++;
    if (change.kind === 'createTable') this.#unused.add(nameKey(change.table));
    if (change.kind === 'fillColumn') this.#allNull.delete(memberKey('column', change.table, change.column.name));
    if (change.kind !== 'addColumn') return;
    const { name, nullable, computed } = change.column;
    if (nullable && !computed && !change.column.default) this.#allNull.add(memberKey('column', change.table, name));
  }

  /** Whether other changes lie between the guards at the top of the migration and this one. */
  get isPastGuards(): boolean {
    return this.#altering > 1;
  }

  /** A table that this migration created has neither rows nor traffic. */
  isNew(table: QualifiedName): boolean {
    return this.#unused.has(nameKey(table));
  }

  isOnline(table: QualifiedName): boolean {
    return this.options.online === true && !this.#isTogether && !this.isNew(table);
  }

  isPartitioned(table: QualifiedName): boolean {
    return this.versionsOf(table).some(({ partitionBy }) => partitionBy !== undefined);
  }

  isInPartitionKey(type: QualifiedName): boolean {
    const tables = (this.options.ingots ?? [])
      .flatMap((ingot) => ingot.tables)
      .filter(({ partitionBy }) => partitionBy);
    const columns = tables.flatMap((table) => keyColumnsOf(table, this.dialect.capabilities.quoting));
    return columns.some((column) => column.type.enum && nameKey(column.type.enum) === nameKey(type));
  }

  /** The table before and after the migration, as far as it had this name. */
  versionsOf(table: QualifiedName): readonly Table[] {
    this.#versions ??= groupBy(
      (this.options.ingots ?? []).flatMap(({ tables }) => tables),
      nameKey,
    );
    return this.#versions.get(nameKey(table)) ?? [];
  }

  /** Whether existing rows can violate what is created. NULLs violate no key. */
  violation({ object, restored }: ChangeOf<'create'>): Risk {
    if (restored || !('table' in object) || object.kind === 'trigger') return false;
    const { definition, table } = object;
    if (object.kind === 'index' && !object.definition.unique) return false;
    const columns =
      'parts' in definition
        ? definition.parts.map(({ column }) => column)
        : 'columns' in definition
          ? definition.columns
          : [];
    const nullsPass =
      object.kind !== 'primaryKey' && !('nullsNotDistinct' in definition && definition.nullsNotDistinct);
    const hasNull = columns?.some((name) => name !== undefined && this.#allNull.has(memberKey('column', table, name)));
    return !(nullsPass && hasNull) && hazards.violated(describeObject(object));
  }

  lossOfObject({ object, restored }: ChangeOf<'drop'>): Risk[] {
    if (restored) return [];
    const what = describeObject(object);
    const kind = kindOf(object);
    return [
      kind.holdsData(object.definition, this.dialect.capabilities) && hazards.lostData(what),
      kind.isCalled(object.definition) && !this.#created.has(keyOf(object)) && hazards.stillUsed(what),
    ];
  }
}

export function lossOfTable(table: QualifiedName): Risk[] {
  const what = `table ${displayName(table)}`;
  return [hazards.lostData(what), hazards.stillUsed(what)];
}

export function lossOfColumn({ table, column, restored }: ChangeOf<'dropColumn'>): Risk[] {
  const what = `column ${columnPath(table, column)}`;
  return [!column.computed && hazards.lostData(what), !restored && hazards.stillUsed(what)];
}

export function renameRisk({ object, to, interim, formerly }: ChangeOf<'rename'>): Risk {
  if (interim || (object.kind !== 'table' && object.kind !== 'column')) return false;
  const name = formerly ?? object.definition.name;
  const path =
    object.kind === 'table' ? displayName({ ...object.definition, name }) : columnPath(object.table, { name });
  return hazards.renamed(`${object.kind} ${path}`, displayName(to));
}

export function requiredRisks({ table, column }: ChangeOf<'addColumn'>): Risk[] {
  if (column.nullable || column.default || column.generation || column.computed) return [];
  return [hazards.needsValue(columnPath(table, column)), hazards.omitted(columnPath(table, column))];
}

export function columnPath(table: QualifiedName, { name }: { readonly name: string }): string {
  return `${displayName(table)}.${name}`;
}
