import type { Annotation, EntityClass } from '../../annotations';
import type { DBColumnConfig, DBConfig } from '../../decorators/db-config';
import { classAnnotation, propertiesOf } from '../vocabulary';
import { VOCABULARY, type ColumnOptions } from './columns';
import { targetOf } from './mappings';

/** The library's own `getDBConfig`, for entity files that call it as they load. */
export function getDBConfig(subject: object): DBConfig {
  const entity = (typeof subject === 'function' ? subject : subject.constructor) as new () => object;
  const annotations = [...propertiesOf(entity, VOCABULARY).values()].flat();
  const propertyWith = (name: string): string | undefined =>
    annotations.find(({ decorator }) => decorator === name)?.property;
  const options = (classAnnotation(entity, VOCABULARY, 'table')?.args[0] ?? {}) as { name?: string };
  const columns = annotations.filter(({ decorator }) => decorator !== 'reference').map(columnConfig);
  return {
    table: options.name || entity.name.toLowerCase(),
    modelPrimary: propertyWith('primary'),
    referenceKey: propertyWith('reference'),
    options,
    columns: Object.fromEntries(columns.map((column) => [column.modelName, column])),
    createInstance: () => new entity(),
  };
}

function columnConfig(annotation: Annotation): DBColumnConfig {
  const { decorator, property = '', args } = annotation;
  const opts = (args[decorator === 'mapping' ? 3 : 0] ?? {}) as ColumnOptions & Record<string, unknown>;
  const column = { modelName: property, dbTableName: property, opts };
  if (decorator === 'primary') return { ...column, primaryType: opts.strategy ?? 'auto-increment' };
  if (decorator !== 'mapping') return column;
  return { ...column, mapping: { type: args[0] as 0 | 1, target: targetOf(annotation) as EntityClass } };
}
