import { Cursor } from '../sql/cursor';
import { listItems } from '../sql/expressions';
import type { Quoting } from '../sql/quoting';
import { renameInSql } from '../sql/rewrite';
import { bare, isName, textOf, tokenize } from '../sql/tokens';
import type { Column } from './column';
import type { QualifiedName } from './ingot';
import type { Table } from './table';

/** A listed partition, at any depth. One that is made at run time has no definition. */
export interface Partition extends QualifiedName {
  /** The partition that it divides. Absent where that is the table itself. */
  readonly parent?: string;
  /** `DEFAULT`, or what follows `FOR VALUES` or `VALUES`. Absent in MySQL's HASH and KEY partitioning. */
  readonly bounds?: string;
  /** The one before it, where the engine keeps them in order. */
  readonly follows?: string;
  readonly partitionBy?: string;
  readonly storage?: string;
  readonly comment?: string;
  /** Of its parts of the table's keys and indexes, by their names. Only where the server would choose another. */
  readonly indexNames?: Readonly<Record<string, string>>;
}

export type Partitioning = Pick<Table, 'partitionBy' | 'partitions'>;

/** One level of a `partitionBy`. MySQL's holds that of the subpartitions too. */
export interface PartitionKey {
  /** In lower case: `range`, `list columns`, `linear hash`. */
  readonly method: string;
  readonly parts: readonly string[];
  /** MySQL's `PARTITIONS 4`. */
  readonly count?: number;
}

export function readPartitionBy(sql: string, quoting: Quoting): PartitionKey[] {
  const cursor = Cursor.over(sql, quoting);
  const keys: PartitionKey[] = [];
  do {
    const method = cursor.until('(').map(bare).join(' ');
    const inner = cursor.skip().slice(1, -1);
    const count = cursor.take('partitions', 'subpartitions') ? Number(cursor.next()?.value) : undefined;
    keys.push({ method, parts: listItems(textOf(inner, sql), quoting), count });
  } while (cursor.take('subpartition by'));
  return cursor.isDone ? keys : [];
}

/** `range`, `list`, `hash` or `key`. */
export function methodOf(partitionBy: string | undefined, quoting: Quoting): string | undefined {
  return /range|list|hash|key/.exec(readPartitionBy(partitionBy ?? '', quoting)[0]?.method ?? '')?.[0];
}

export function isDefault({ bounds }: Partition): boolean {
  return bounds === 'DEFAULT';
}

/** The columns that decide where a row goes, at any depth. */
export function keyColumnsOf(table: Table, quoting: Quoting): Column[] {
  const clauses = [table, ...(table.partitions ?? [])].flatMap(({ partitionBy }) => partitionBy ?? []);
  const parts = clauses.flatMap((sql) => readPartitionBy(sql, quoting)).flatMap((key) => key.parts);
  const tokens = tokenize(parts.join('\n,'), quoting);
  const names = tokens.filter((token, i) => isName(token) && bare(tokens[i + 1]) !== '(').map(({ value }) => value);
  return table.columns.filter(({ name }) => names.includes(name) || names.includes(name.toLowerCase()));
}

/** The partitions that divide `parent`, or else the table, in the order of their `follows`. */
export function partitionsUnder({ partitions = [] }: Partitioning, parent?: string): Partition[] {
  const siblings = partitions.filter((each) => each.parent === parent);
  const ordered = new Set(siblings.filter(({ follows }) => !siblings.some(({ name }) => name === follows)));
  for (const { name } of ordered) for (const next of siblings) if (next.follows === name) ordered.add(next);
  return [...ordered];
}

/** Each before those that divide it. */
export function partitionTree(table: Partitioning, parent?: string): Partition[] {
  return partitionsUnder(table, parent).flatMap((each) => [each, ...partitionTree(table, each.name)]);
}

/** Gives each its `follows`, by the order of the list. Nothing depends on the order of a LIST's partitions. */
export function chained(
  partitions: readonly Partition[],
  partitionBy: string | undefined,
  quoting: Quoting,
): Partition[] {
  const isList = methodOf(partitionBy, quoting) === 'list';
  return partitions.map((each, i) => {
    const previous = partitions.findLast(({ parent }, j) => j < i && parent === each.parent);
    return previous && !(isList && each.parent === undefined) ? { ...each, follows: previous.name } : each;
  });
}

export function withRenamedKey<Divided extends Partitioning>(
  divided: Divided,
  renames: ReadonlyMap<string, string>,
  quoting: Quoting,
): Divided {
  const { partitionBy } = divided;
  return partitionBy === undefined ? divided : { ...divided, partitionBy: renameInSql(partitionBy, renames, quoting) };
}
