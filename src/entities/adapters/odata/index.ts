import { annotationsOf, lineageOf, type EntityClass } from '../../annotations';
import { classAnnotation, propertiesOf, recorders, type Adapter } from '../vocabulary';
import { DataTypes } from './data-types';
import { VOCABULARY, draftModels, type DeclaredModel } from './models';

class Model {}

class QueryModel extends Model {
  static readonly isCustomQuery = true;
}

function declared(entity: EntityClass): DeclaredModel {
  const members = [...propertiesOf(entity, VOCABULARY).values()].flat();
  return { entity, table: classAnnotation(entity, VOCABULARY, 'Table'), members };
}

export const ADAPTER: Adapter = {
  exports: {
    ...recorders(VOCABULARY, 'Table', 'Column', 'HasMany', 'HasOne', 'BelongsTo'),
    DataTypes,
    Model,
    QueryModel,
  },
  draft(classes, context) {
    const bases = new Set(classes.flatMap((entity) => lineageOf(entity).slice(0, -1)));
    const models = classes.filter((entity) => {
      const isDecorated = annotationsOf(entity).some(({ vocabulary }) => vocabulary === VOCABULARY);
      return isDecorated && (!bases.has(entity) || classAnnotation(entity, VOCABULARY, 'Table'));
    });
    return draftModels(models.map(declared), context);
  },
};
