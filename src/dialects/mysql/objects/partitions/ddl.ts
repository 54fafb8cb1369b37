import { equivalent } from '../../../../ingot/equality';
import { displayName } from '../../../../ingot/names';
import {
  isDefault,
  methodOf,
  partitionsUnder,
  readPartitionBy,
  type Partition,
  type Partitioning,
} from '../../../../ingot/partitions';
import type { ChangeOf } from '../../../../plan/change';
import { hazards } from '../../../../plan/hazard-texts';
import { Cursor } from '../../../../sql/cursor';
import { bare, textOf, tokenize } from '../../../../sql/tokens';
import { spellingOf } from '../../../../sql/wording';
import { beyondCapabilities, type ObjectDdl } from '../../../shared/ddl/object-ddl';
import { homelessRows } from '../../../shared/ddl/partitions';
import { block, guard, statement, words, type PlannedStep, type Risk } from '../../../shared/ddl/planned-step';
import { alterTable } from '../../ddl/alter-table';
import { quoteName, quoteText } from '../../quote';

type Repartition = ChangeOf<'repartition'>;

export const PARTITIONS: ObjectDdl<'partition'> = {
  create(_, context) {
    throw beyondCapabilities('a partition on its own', context);
  },
  drop: (change, context) => [
    alterTable(
      change.object.table,
      [`DROP PARTITION ${quoteName(change.object.definition.name)}`],
      ...context.lossOfObject(change),
    ),
  ],
};

export function partitionClause(table: Partitioning): string | false {
  const listed = partitionsUnder(table);
  return (
    table.partitionBy !== undefined &&
    words(`PARTITION BY ${table.partitionBy}`, listed.length > 0 && definitions(listed, table))
  );
}

function definitions(partitions: readonly Partition[], table: Partitioning): string {
  return block(partitions.map((partition) => definitionOf(partition, table)));
}

function definitionOf(partition: Partition, table: Partitioning): string {
  const { name, parent, bounds, comment } = partition;
  const inner = partitionsUnder(table, name).map((each) => definitionOf(each, table));
  return words(
    `${parent === undefined ? 'PARTITION' : 'SUBPARTITION'} ${quoteName(name)}`,
    bounds && (isDefault(partition) ? bounds : `VALUES ${bounds}`),
    comment !== undefined && `COMMENT = ${quoteText(comment)}`,
    inner.length > 0 && `(${inner.join(', ')})`,
  );
}

export function repartition(change: Repartition): PlannedStep[] {
  const { table, from, to, restored } = change;
  const alter = (action: string, ...risks: Risk[]): PlannedStep =>
    statement(`ALTER TABLE ${quoteName(table.name)} ${action}`, ...risks);
  const rewrite = hazards.rewrites(displayName(table));
  const whole = partitionClause(to);
  if (!whole) return [...(restored ? onlyListed(change) : []), alter('REMOVE PARTITIONING', rewrite)];

  const method = methodOf(to.partitionBy, 'mysql');
  const isBounded = method === 'range' || method === 'list';
  const sameKey = equivalent({ partitionBy: from.partitionBy }, { partitionBy: to.partitionBy }, 'mysql');
  const part = sameKey && isBounded ? (method === 'range' ? changedRanges : changedLists)(from, to) : undefined;
  if (!part)
    return [
      ...(sameKey && isBounded ? onlyListed(change) : []),
      alter(whole, isBounded && homelessRows(table), rewrite),
    ];
  const [olds, news] = part;
  if (olds.length === 0) return news.length === 0 ? [] : [alter(`ADD PARTITION ${definitions(news, to)}`)];
  const names = olds.map(({ name }) => quoteName(name)).join(', ');
  const scan = hazards.scans(
    displayName(table),
    `copies the rows of ${olds.map(({ name }) => name).join(', ')}`,
    false,
  );
  return [
    ...(method === 'list' ? allTaken(change, names, news) : []),
    alter(`REORGANIZE PARTITION ${names} INTO ${definitions(news, to)}`, scan),
  ];
}

/** The old partitions that give way, and the new ones that are sure to take all their rows. */
type Part = readonly [olds: readonly Partition[], news: readonly Partition[]];

function changedRanges(from: Partitioning, to: Partitioning): Part | undefined {
  const [olds, news] = [partitionsUnder(from), partitionsUnder(to)];
  const isKept = (old?: Partition, next?: Partition): boolean =>
    !!old && !!next && spelt(old, from) === spelt(next, to);
  while (isKept(olds[0], news[0])) [olds, news].forEach((list) => list.shift());
  const endsAlike = (back: number): boolean => boundsOf(olds.at(back)) === boundsOf(news.at(back));
  while (isKept(olds.at(-1), news.at(-1)) && endsAlike(-2)) [olds, news].forEach((list) => list.pop());
  const isCovered = news.some((each) => boundsOf(each) === boundsOf(olds.at(-1)) || /maxvalue/.test(boundsOf(each)));
  return olds.length === 0 || isCovered ? [olds, news] : undefined;
}

/** REORGANIZE deletes, without a word, the rows that no new list takes. */
function changedLists(from: Partitioning, to: Partitioning): Part | undefined {
  const without = (own: Partitioning, other: Partitioning): Partition[] =>
    partitionsUnder(own).filter(
      (each) => !partitionsUnder(other).some((twin) => spelt(twin, other) === spelt(each, own)),
    );
  const [olds, news] = [without(from, to), without(to, from)];
  const fallback = partitionsUnder(to).find(isDefault);
  if (fallback && !news.includes(fallback) && olds.length + news.length > 0)
    return [
      [...olds, fallback],
      [...news, fallback],
    ];
  const taken = new Set(news.flatMap(valuesOf));
  return fallback || olds.every((old) => !isDefault(old) && valuesOf(old).every((value) => taken.has(value)))
    ? [olds, news]
    : undefined;
}

/** The lists in the database may have gained values that the entities never had. */
function allTaken({ table, to }: Repartition, names: string, news: readonly Partition[]): PlannedStep[] {
  if (news.some(isDefault)) return [];
  const key = `(${readPartitionBy(to.partitionBy ?? '', 'mysql')[0]?.parts.join(', ')})`;
  const values = news.flatMap(valuesOf);
  const nulls = values.filter((value) => tokenize(value, 'mysql').some((token) => bare(token) === 'null'));
  const taken = [`${key} IN (${values.join(', ')})`, ...nulls.map((value) => `${key} <=> ${value}`)];
  return [
    guard(
      `SELECT 1 FROM ${quoteName(table.name)} PARTITION (${names}) WHERE (${taken.join(' OR ')}) IS NOT TRUE`,
      `${table.name} has rows that fit none of its new lists, and the server would delete them. List their values first.`,
    ),
  ];
}

function valuesOf({ bounds = '' }: Partition): string[] {
  const values = new Cursor(Cursor.over(bounds, 'mysql').rest.slice(2, -1)).split(',');
  return values.map((tokens) => textOf(tokens, bounds));
}

function spelt(partition: Partition, table: Partitioning): string {
  return spellingOf(definitionOf(partition, table), 'mysql');
}

function boundsOf(partition: Partition | undefined): string {
  return spellingOf(partition?.bounds ?? '', 'mysql');
}

/** Partitioning a table afresh would do away with the partitions that were made at run time. */
function onlyListed({ table, from }: Repartition): PlannedStep[] {
  const listed = partitionsUnder(from).map(({ name }) => quoteText(name));
  if (listed.length === 0) return [];
  const sql = `SELECT partition_name FROM information_schema.partitions
WHERE table_schema = DATABASE() AND table_name = ${quoteText(table.name)} AND partition_name NOT IN (${listed.join(', ')})`;
  return [
    guard(
      sql,
      `${table.name} has partitions that are not listed, and this change would remove them. List them first, with db:pull.`,
    ),
  ];
}
