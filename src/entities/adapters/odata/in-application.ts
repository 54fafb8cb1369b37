import type { Annotation, EntityClass } from '../../annotations';
import type { SchemaDraft } from '../../draft';
import { isRecord } from '../options';
import type { DraftContext } from '../vocabulary';
import { VOCABULARY, draftModels, type DeclaredModel } from './models';

/** A class that extends the library's own `Model`. */
type LibraryModel = EntityClass & {
  getModelName(): string;
  getMetadata(): {
    tableMetadata: { tableIdentifier: string };
    columnMetadata: { propertyKey: string; columnIdentifier: string; defaultValue?: unknown }[];
    relationMetadata: {
      propertyKey: string;
      type: keyof typeof DECORATORS;
      targetModel: EntityClass;
      relation: { sourceKey: string; targetKey: string }[];
    }[];
  };
};

const DECORATORS = { hasMany: 'HasMany', hasOne: 'HasOne', belongsTo: 'BelongsTo' };

/** Of the classes that the library itself has decorated, as an application has them. It passes over the others. */
export function draftLibraryModels(classes: readonly EntityClass[], context: DraftContext): SchemaDraft {
  return draftModels(classes.filter(isLibraryModel).map(declared), context);
}

function isLibraryModel(entity: EntityClass): entity is LibraryModel {
  return typeof entity === 'function' && 'getModelName' in entity && 'getMetadata' in entity;
}

function declared(entity: LibraryModel): DeclaredModel {
  const { tableMetadata, columnMetadata, relationMetadata } = entity.getMetadata();
  const annotation = (decorator: string, property: string | undefined, ...args: unknown[]): Annotation => {
    return { vocabulary: VOCABULARY, owner: entity, decorator, property, args };
  };
  const columns = columnMetadata.map(({ propertyKey, columnIdentifier: field, defaultValue, ...options }) =>
    annotation('Column', propertyKey, { ...options, field, defaultValue: isSql(defaultValue) ? null : defaultValue }),
  );
  const relations = relationMetadata
    .filter(({ relation }) => relation.length > 0)
    .map(({ propertyKey, type, targetModel, relation }) =>
      annotation(DECORATORS[type], propertyKey, () => targetModel, {
        relation: relation.map(({ sourceKey, targetKey }) => ({ sourceKey, foreignKey: targetKey })),
      }),
    );
  const table = annotation('Table', undefined, { tableName: tableMetadata.tableIdentifier });
  return { entity, table, members: [...columns, ...relations] };
}

/** Sequelize's `fn()`, `literal()` and `NOW()` give instances of its own classes. */
function isSql(value: unknown): boolean {
  return isRecord(value) && !(value instanceof Date || Buffer.isBuffer(value) || value.constructor?.name === 'Object');
}
