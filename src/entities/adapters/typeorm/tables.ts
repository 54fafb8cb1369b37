import type { EntityMetadata } from 'typeorm';
import type { Deferrable, ReferentialAction } from '../../../ingot/table';
import { keyBy } from '../../../support/collections';
import type { EntityClass } from '../../annotations';
import type { ForeignKeyDraft, IndexDraft, RelationDraft, TableDraft, UniqueDraft } from '../../draft';
import { draftColumn } from './columns';
import type { Column, Context } from './context';

export type Index = EntityMetadata['indices'][number];
type Unique = EntityMetadata['uniques'][number];

/** In characters of four bytes. */
const LONGEST_PREFIX = 768;

/** The table that TypeORM's `synchronize` would create. */
export function draftTable(entity: EntityMetadata, context: Context): TableDraft {
  const { isPostgres, kept } = context;
  const origin = context.originOf(entity);
  const { tableName, isJunction, engine, checks, primaryColumns } = entity;
  if (isPostgres && engine) context.skip(origin, tableName, '`engine`');
  if (!isPostgres) for (const { name } of checks) context.skip(origin, tableName, `the check "${name}"`);
  const keyName =
    primaryColumns[0]?.primaryKeyConstraintName ??
    context.source.namingStrategy.primaryKeyName(entity.tablePath, namesOf(primaryColumns, context));
  return {
    origin,
    ...context.nameOf(entity),
    entity: typeof entity.target === 'function' ? (entity.target as EntityClass) : undefined,
    // Two relations may join the same tables, so a junction is known by its relation's property as well.
    className: isJunction ? entity.columns[0]?.relationMetadata?.propertyPath : entity.name,
    junction: isJunction || undefined,
    comment: entity.comment,
    engine: isPostgres ? undefined : engine,
    columns: storedColumns(entity).map((column) => draftColumn(column, context)),
    primaryKey: isPostgres ? { name: kept(keyName) } : undefined,
    uniques: uniquesOf(entity, context),
    checks: isPostgres
      ? checks.map(({ name, expression }) => ({ origin, name: kept(name), condition: expression }))
      : [],
    indexes: managedIndexes(entity).flatMap((index) => (hasParser(index, context) ? [] : draftIndex(index, context))),
    foreignKeys: entity.foreignKeys.map((key) => draftForeignKey(key, entity, context)),
    relations: entity.relations.flatMap((relation) => draftRelation(relation, context) ?? []),
  };
}

function storedColumns({ columns }: EntityMetadata): Column[] {
  return columns.filter((column) => !column.isVirtualProperty);
}

/** Each once: on MySQL, `unique: true` and a unique `@Index` on the same column are the same index. */
export function managedIndexes({ indices }: EntityMetadata): Index[] {
  const managed = indices.filter((index) => index.synchronize);
  const identity = ({ name, columns, isUnique }: Index): string =>
    JSON.stringify([name, isUnique, columns.map((column) => column.databaseName)]);
  return [...keyBy(managed, identity).values()];
}

export function hasParser({ isFulltext, parser }: Index, { isPostgres }: Context): boolean {
  return Boolean(isFulltext && parser) && !isPostgres;
}

export function namesOf(columns: readonly Column[], { kept }: Context): string[] {
  return columns.map((column) => kept(column.databaseName));
}

export function methodOf({ isSpatial, isFulltext, type }: Index, { isPostgres }: Context): string | undefined {
  if (isSpatial) return isPostgres ? 'gist' : 'spatial';
  return isFulltext && !isPostgres ? 'fulltext' : type;
}

function draftIndex(index: Index, context: Context): IndexDraft {
  const { name, where, entityMetadata: entity } = index;
  const origin = context.originOf(entity);
  const subject = `index ${entity.tableName}.${name}`;
  if (where && !context.isPostgres) context.skip(origin, subject, '`where`');
  if (index.isFulltext && context.isPostgres) context.skip(origin, subject, '`fulltext`');
  // Where MySQL refuses to index a whole text, MariaDB hashes it or cuts it by itself.
  const isLong = (column: Column): boolean =>
    context.dialect.name === 'mariadb' && /(?:text|blob)$/.test(context.source.driver.normalizeType(column));
  const method = methodOf(index, context) ?? (index.isUnique && index.columns.some(isLong) ? 'hash' : undefined);
  return {
    origin,
    name: context.kept(name),
    parts: index.columns.map((column) => ({
      column: context.kept(column.databaseName),
      length: method === undefined && isLong(column) ? LONGEST_PREFIX : undefined,
    })),
    unique: index.isUnique || undefined,
    method,
    where: context.isPostgres ? where || undefined : undefined,
  };
}

/**
 * Those that repeat the primary key or an earlier one. PostgreSQL leaves them out of a CREATE TABLE, and TypeORM may add
 * them on its next start, so a database may have them or not.
 */
export function redundantUniques({ uniques, primaryColumns }: EntityMetadata): Unique[] {
  return uniques.filter(({ name, columns }, i) => {
    const earlier = uniques.slice(0, i);
    if (earlier.some((other) => other.name === name)) return false;
    return [primaryColumns, ...earlier.map((other) => other.columns)].some((key) => isSameKey(key, columns));
  });
}

function isSameKey(left: readonly Column[], right: readonly Column[]): boolean {
  return left.length === right.length && left.every((column, i) => column.databaseName === right[i]?.databaseName);
}

// TypeORM knows a constraint on several columns by its name, and one on a single column only as a flag on that column.
function uniquesOf(entity: EntityMetadata, context: Context): UniqueDraft[] {
  const isRepeat = ({ name, columns }: Unique, i: number): boolean =>
    entity.uniques
      .slice(0, i)
      .some((other) => isSameKey(other.columns, columns) && (columns.length === 1 || other.name === name));
  return entity.uniques
    .filter((unique, i) => !isRepeat(unique, i))
    .map(({ name, columns, deferrable }) => ({
      origin: context.originOf(entity),
      name: context.kept(name),
      columns: namesOf(columns, context),
      deferrable: deferralOf(deferrable),
    }));
}

function draftForeignKey(
  key: EntityMetadata['foreignKeys'][number],
  entity: EntityMetadata,
  context: Context,
): ForeignKeyDraft {
  const { isPostgres } = context;
  const { owner, property = key.columns[0]?.propertyName } = context.originOf(entity);
  const origin = { owner, property };
  if (key.deferrable && !isPostgres)
    context.skip(origin, `foreign key ${entity.tableName}.${key.name}`, '`deferrable`');
  // MariaDB reports RESTRICT where a key names no action, and TypeORM would then replace the key on every start.
  const actionOf = (action: string | undefined): ReferentialAction | undefined =>
    isPostgres && action?.toUpperCase() === 'NO ACTION' ? undefined : (action?.toUpperCase() as ReferentialAction);
  return {
    origin,
    name: context.kept(key.name),
    columns: namesOf(key.columns, context),
    target: context.nameOf(key.referencedEntityMetadata),
    referencedColumns: namesOf(key.referencedColumns, context),
    onDelete: actionOf(key.onDelete),
    onUpdate: actionOf(key.onUpdate),
    deferrable: isPostgres ? deferralOf(key.deferrable) : undefined,
  };
}

function deferralOf(clause: string | undefined): Deferrable | undefined {
  if (!clause) return undefined;
  return /deferred/i.test(clause) ? 'deferred' : 'immediate';
}

/** For exports only: TypeORM has worked out the keys and the junctions already. */
function draftRelation(relation: EntityMetadata['relations'][number], context: Context): RelationDraft | undefined {
  const { inverseEntityMetadata: other, propertyPath: property, isOwning } = relation;
  const end = { origin: context.originOf(relation.entityMetadata), property, target: context.nameOf(other) };
  if (other.tableType === 'view') return undefined;
  if (relation.isManyToMany) return { kind: 'manyToMany', ...end };
  const joins = (isOwning ? relation : relation.inverseRelation)?.joinColumns ?? [];
  const keys = joins.flatMap((column) => column.referencedColumn ?? []);
  const [here, there] = isOwning ? [joins, keys] : [keys, joins];
  const isStored = (columns: readonly Column[], { columns: all }: EntityMetadata): boolean =>
    columns.length > 0 && columns.every(({ databaseName }) => all.some((each) => each.databaseName === databaseName));
  // The two sides of a relation may disagree, which TypeORM notices only when a query joins them.
  if (!isStored(here, relation.entityMetadata) || !isStored(there, other)) return undefined;
  const columns = { here: namesOf(here, context), there: namesOf(there, context) };
  return { kind: 'link', ...end, ...columns, many: relation.isOneToMany, holder: isOwning ? 'here' : 'there' };
}
