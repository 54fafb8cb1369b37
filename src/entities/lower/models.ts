import type { ColumnDraft } from '../draft';
import type { ColumnModel, EntityModel } from '../model';
import { isUuid, typeColumn, type TypedColumn } from './columns';
import type { Context } from './context';
import type { OpenSchema } from './open-schema';

export function modelsIn({ tables, draft: { views, queries } }: OpenSchema, context: Context): EntityModel[] {
  const shapeOf = (
    owner: string,
    drafts: readonly ColumnDraft[] = [],
  ): Pick<EntityModel, 'columns' | 'primaryKey' | 'relations'> => ({
    columns: drafts.map((draft) => columnModel(typeColumn(draft, owner, draft.primary === true, context))),
    primaryKey: drafts.filter((draft) => draft.primary).map((draft) => draft.name),
    relations: [],
  });
  return [
    ...tables.flatMap(
      ({ draft: { entity, className, junction }, name, columns, primaryKey, relations }): EntityModel[] => {
        if (className === undefined || junction) return [];
        return [
          { kind: 'table', className, entity, ...name, columns: columns.map(columnModel), primaryKey, relations },
        ];
      },
    ),
    ...views.map((view): EntityModel => {
      const { name, className = name, entity, columns } = view;
      return { kind: 'view', className, entity, ...context.qualify(view), ...shapeOf(name, columns) };
    }),
    ...queries.map(({ entity, columns }): EntityModel => {
      return { kind: 'query', className: entity.name, entity, name: entity.name, ...shapeOf(entity.name, columns) };
    }),
  ];
}

function columnModel({ draft, column }: TypedColumn): ColumnModel {
  return { ...column, isGenerated: Boolean(draft.generated ?? column.generation), isUuid: isUuid(draft, column.type) };
}
