import type { EntityModel, RelationModel } from '../entities/model';
import type { Ingot } from '../ingot/ingot';
import { displayName, nameKey, nameOf } from '../ingot/names';
import type { ForeignKey, Table } from '../ingot/table';
import { keyBy } from '../support/collections';
import { isOneToOne } from './unique-keys';

/** Models for a schema that has no classes. Each foreign key is a relation at both ends, named after the other table. */
export function databaseModels({ tables, views }: Ingot): EntityModel[] {
  const models = tables.map((table) => ({ table, relations: [] as RelationModel[] }));
  const byName = keyBy(models, ({ table }) => nameKey(table));
  for (const child of models) {
    for (const key of child.table.foreignKeys) {
      const parent = byName.get(nameKey(key.references));
      if (!parent) continue;
      const pairs = key.columns.map((column, index) => [column, key.referencedColumns[index] ?? column] as const);
      const reversed = pairs.map(([here, there]) => [there, here] as const);
      relate(child, parent.table, key, { many: false, pairs });
      relate(parent, child.table, key, { many: !isOneToOne(key, child.table), pairs: reversed });
    }
  }
  return [
    ...models.map(({ table, relations }): EntityModel => {
      const columns = table.columns.map((column) => ({
        ...column,
        isGenerated: column.generation !== undefined,
        isUuid: column.type.name === 'uuid',
      }));
      return {
        kind: 'table',
        ...nameOf(table),
        className: displayName(table),
        columns,
        primaryKey: table.primaryKey?.columns ?? [],
        relations,
      };
    }),
    ...views.map((view): EntityModel => {
      return {
        kind: 'view',
        ...nameOf(view),
        className: displayName(view),
        columns: [],
        primaryKey: [],
        relations: [],
      };
    }),
  ];
}

function relate(
  { table, relations }: { table: Table; relations: RelationModel[] },
  other: Table,
  key: ForeignKey,
  shape: Pick<RelationModel, 'many' | 'pairs'>,
): void {
  const isTaken = (name: string): boolean =>
    table.columns.some((column) => column.name === name) || relations.some(({ property }) => property === name);
  let property = other.name;
  while (isTaken(property)) property += `_by_${key.columns.join('_')}`;
  relations.push({ property, target: displayName(other), ...shape });
}
