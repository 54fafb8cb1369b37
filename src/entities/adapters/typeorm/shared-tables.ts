import type { EntityMetadata } from 'typeorm';
import { nameKey } from '../../../ingot/names';
import { groupBy } from '../../../support/collections';
import type { TableDraft } from '../../draft';
import type { Context } from './context';
import { draftTable } from './tables';

/** For each table or view, the entities that describe it: those that are synchronised, or else one that is not. */
export function byTable(entities: readonly EntityMetadata[], context: Context): EntityMetadata[][] {
  return [...groupBy(entities, (entity) => nameKey(context.nameOf(entity))).values()].map((group) => {
    const managed = group.filter(({ synchronize }) => synchronize);
    return managed.length > 0 ? managed : group.slice(0, 1);
  });
}

/**
 * A `@JoinTable` may name an entity's table, or the same one as the relation's other side. TypeORM then builds the
 * table from the first, and adds what the others have. Two entities for one table stay two, which is an error.
 */
export function draftTables(group: readonly EntityMetadata[], context: Context): TableDraft[] {
  const tables: TableDraft[] = [];
  for (const entity of group) {
    const [table, [first]] = [draftTable(entity, context), tables];
    if (!first || !entity.isJunction) tables.push(table);
    else {
      const advice = 'Give this @JoinTable `synchronize: false`, or TypeORM will always find changes in it.';
      context.report.warn(table.origin, `table ${table.name} is described twice, and gets what both have. ${advice}`);
      tables[0] = {
        ...first,
        columns: union(
          first.columns,
          table.columns.map((column) => ({ ...column, primary: false })),
        ),
        indexes: union(first.indexes, table.indexes),
        foreignKeys: union(first.foreignKeys, table.foreignKeys),
      };
    }
  }
  return tables;
}

function union<Member extends { readonly name?: string }>(
  known: readonly Member[] = [],
  added: readonly Member[] = [],
): Member[] {
  return [...known, ...added.filter(({ name }) => known.every((other) => other.name !== name))];
}
