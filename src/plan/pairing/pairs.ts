import type { Column, ColumnType } from '../../ingot/column';
import { valuesOf } from '../../ingot/enums';
import { same } from '../../ingot/equality';
import type { Ingot } from '../../ingot/ingot';
import type { Partition } from '../../ingot/partitions';
import type { Table } from '../../ingot/table';
import { namedBy } from '../../ingot/user-types';
import type { Conversion, Fill } from '../change';
import type { EngineRules } from '../engine-rules';

/** An old thing and the new one that it becomes. Without `from` it is new; without `to` it is gone. */
export interface Pair<Item> {
  readonly from?: Item;
  readonly to?: Item;
}

export interface TablePair extends Pair<Table> {
  /** Empty unless the table is on both sides. */
  readonly columns: readonly ColumnPair[];
  /** Absent where neither side lists any. */
  readonly partitions?: readonly PartitionPair[];
  /** Both sides are the same, and no answer concerns it. So are most tables of a large schema. */
  readonly untouched?: true;
}

export interface PartitionPair extends Pair<Partition> {
  /** If it is gone, its rows go to the others. */
  readonly keepsRows?: boolean;
}

export interface ColumnPair extends Pair<Column> {
  /** Renamed enum values, old to new. */
  readonly relabel?: ReadonlyMap<string, string>;
  /** In place of the engine's cast. */
  readonly conversion?: Conversion;
  readonly fill?: Fill;
  /** For a `down`: what `up` put in place of NULL, if the old type cannot hold that. */
  readonly filler?: string;
  /** For a new required column: a literal that existing rows get, and later ones do not. */
  readonly placeholder?: string;
  /** For a new column: existing rows stay NULL, whatever its default. */
  readonly startsEmpty?: boolean;
  /** For a `down`: it comes back nullable only because the rows can be given no value. */
  readonly wasRequired?: boolean;
  /** Tells the reader of the migration what the rows get. */
  readonly note?: string;
}

export type Matched<Both extends Pair<unknown>> = Both & {
  readonly from: NonNullable<Both['from']>;
  readonly to: NonNullable<Both['to']>;
};

export function isMatched<Both extends Pair<unknown>>(pair: Both): pair is Matched<Both> {
  return pair.from !== undefined && pair.to !== undefined;
}

/** A type, and the ingot that says what its name stands for. */
type Side = readonly [ColumnType, Ingot];

/** An enum's cast depends on its values, and a composite type's on its fields. Fields of other names would be a guess. */
export function hasCast(from: Side, to: Side, rules: EngineRules): boolean {
  const [olds, news] = [from, to].map(([type, { composites }]) =>
    namedBy(type, composites)?.fields.map(({ name }) => name),
  );
  const withValues = ([type, ingot]: Side): ColumnType => ({ ...type, values: valuesOf(type, ingot) });
  return (
    (!olds || !news || same(from[0], to[0]) || same(olds, news)) && rules.hasCast(withValues(from), withValues(to))
  );
}

/** Pairs what has the same key. New things come in their order, and then what is gone. */
export function pairByKey<Item>(
  olds: readonly Item[],
  news: readonly Item[],
  keyOf: (item: Item) => string,
): Pair<Item>[] {
  const unpaired = new Map(olds.map((item) => [keyOf(item), item]));
  const pairs = news.map((to): Pair<Item> => {
    const from = unpaired.get(keyOf(to));
    unpaired.delete(keyOf(to));
    return { from, to };
  });
  return [...pairs, ...[...unpaired.values()].map((from) => ({ from }))];
}
