import type { ColumnType } from '../../ingot/column';
import type { Ingot } from '../../ingot/ingot';
import { displayName, nameKey } from '../../ingot/names';
import type { ForeignKey, Table } from '../../ingot/table';
import { keyBy } from '../../support/collections';
import { isOneToOne, uniqueKeysOf } from '../unique-keys';

/** What an entity-relationship diagram shows, whatever draws it. */
export interface Diagram {
  readonly boxes: readonly Box[];
  readonly links: readonly Link[];
}

/** A table. */
export interface Box {
  readonly title: string;
  readonly rows: readonly Row[];
}

/** A column. */
export interface Row {
  readonly name: string;
  readonly type: string;
  readonly nullable: boolean;
  readonly keys: readonly Key[];
  /** The table that it refers to, in a diagram whose lines are too long to follow at a glance. */
  readonly signpost?: string;
}

export type Key = 'PK' | 'FK' | 'UK';

/** A foreign key, which the child holds. */
export interface Link {
  readonly parent: LinkEnd;
  readonly child: LinkEnd;
}

export interface LinkEnd {
  readonly box: Box;
  readonly columns: readonly string[];
  /** How many rows at this end belong to a row at the other. */
  readonly cardinality: Cardinality;
}

export type Cardinality = 'one' | 'zeroOrOne' | 'zeroOrMany';

const CROWD = 25;

export function diagramOf({ tables }: Ingot): Diagram {
  const drawn = tables.map((table) => ({ table, box: boxOf(table, tables.length > CROWD) }));
  const byName = keyBy(drawn, ({ table }) => nameKey(table));
  const links = drawn.flatMap(({ table, box }) =>
    table.foreignKeys.flatMap((key) => {
      // The config may ignore the table that a key refers to.
      const parent = byName.get(nameKey(key.references));
      return parent ? [linkOf(key, table, box, parent.box)] : [];
    }),
  );
  return { boxes: drawn.map(({ box }) => box), links };
}

function boxOf(table: Table, crowded: boolean): Box {
  const primary = table.primaryKey?.columns ?? [];
  const foreign = table.foreignKeys.flatMap((key) => key.columns);
  const unique = uniqueKeysOf(table).flatMap((columns) => (columns.length === 1 ? columns : []));
  const rows = table.columns.map(({ name, type, nullable }) => {
    const keys: Key[] = [];
    if (primary.includes(name)) keys.push('PK');
    if (foreign.includes(name)) keys.push('FK');
    if (unique.includes(name) && !primary.includes(name)) keys.push('UK');
    const parents = table.foreignKeys
      .filter((key) => key.columns.at(-1) === name)
      .map((key) => displayName(key.references));
    const signpost = crowded && parents.length > 0 ? parents.join(', ') : undefined;
    return { name, type: typeLabel(type), nullable, keys, signpost };
  });
  return { title: displayName(table), rows };
}

function linkOf(key: ForeignKey, table: Table, child: Box, parent: Box): Link {
  const optional = table.columns.some(({ name, nullable }) => nullable && key.columns.includes(name));
  return {
    parent: { box: parent, columns: key.referencedColumns, cardinality: optional ? 'zeroOrOne' : 'one' },
    child: { box: child, columns: key.columns, cardinality: isOneToOne(key, table) ? 'zeroOrOne' : 'zeroOrMany' },
  };
}

/** Shorter than the SQL: no quotes, and no list of an enum's values. */
function typeLabel(type: ColumnType): string {
  const sizes = [type.length ?? type.precision, type.scale].filter((size) => size !== undefined);
  const size = sizes.length > 0 ? `(${sizes.join(',')})` : '';
  const name = type.name === 'tinyint' && type.displayWidth === 1 ? 'boolean' : (type.enum?.name ?? type.name);
  return `${name}${size}${type.unsigned ? ' unsigned' : ''}${type.array ? '[]' : ''}`;
}
