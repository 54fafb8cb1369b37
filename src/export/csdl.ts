import type { ColumnModel, EntityModel, RelationModel } from '../entities/model';
import { UsageError } from '../support/errors';
import type { CsdlDocument, CsdlEntity, CsdlFunction, CsdlNavigation, CsdlProperty } from './csdl-document';
import { edmDefault, edmType } from './edm';

export interface Service {
  readonly baseUrl?: string;
  /** By class name. */
  readonly endpoints?: ReadonlyMap<string, string>;
  readonly queries?: readonly Query[];
}

export interface Query {
  readonly name: string;
  readonly result: EntityModel;
  readonly endpoint: string;
}

export function csdlOf(
  models: readonly EntityModel[],
  { baseUrl, endpoints, queries = [] }: Service = {},
): CsdlDocument {
  const endpointOf = ({ className }: EntityModel): string => endpoints?.get(className) ?? `/${className.toLowerCase()}`;
  const tables = models.filter(({ kind }) => kind === 'table');
  const unnamed = models
    .filter((model) => model.kind !== 'table' && !queries.some(({ result }) => result.entity === model.entity))
    .map((result) => ({ name: result.className, result, endpoint: endpointOf(result) }));
  return {
    $Version: '4.0',
    $EntityContainer: 'OData.Container',
    entities: byName(tables.map((model) => [model.className, entityOf(model, endpointOf(model))])),
    functions: byName([...queries, ...unnamed].map((query) => [query.name, functionOf(query)])),
    metadata: {
      title: 'OData API',
      ...(baseUrl !== undefined && { baseUrl }),
      generatedAt: new Date().toISOString().replace(/\.\d+/, ''),
      format: 'CSDL+JSON',
      $Endpoint: '/$metadata',
    },
  };
}

function byName<Value>(entries: readonly (readonly [string, Value])[]): Record<string, Value> {
  const names = new Set<string>();
  for (const [name] of entries) {
    if (names.has(name)) {
      throw new UsageError(`OData metadata goes by class name, and two are named "${name}".`, { hint: 'Rename one.' });
    }
    names.add(name);
  }
  return Object.fromEntries(entries);
}

function entityOf({ columns, primaryKey, relations }: EntityModel, endpoint: string): CsdlEntity {
  const names = new Map(columns.map((column) => [column.name, propertyName(column)]));
  // A property that is both a column and a relation holds the column's value.
  const taken = new Set(names.values());
  const navigations = relations.filter(({ property }) => !taken.has(property));
  return {
    $Kind: 'EntityType',
    $Key: primaryKey.map((name) => names.get(name) ?? name),
    $Endpoint: endpoint,
    ...Object.fromEntries(columns.map((column) => [propertyName(column), propertyOf(column)])),
    ...Object.fromEntries(navigations.map((relation) => [identifier(relation.property), navigationOf(relation)])),
  };
}

function propertyName({ property, name }: ColumnModel): string {
  return property === undefined ? name : identifier(property);
}

/** TypeORM names a column of a relation or an embedded object by its path, which OData cannot: `author.id`. */
function identifier(path: string): string {
  return path.replace(/\.(.)/gu, (_, letter: string) => letter.toUpperCase());
}

function propertyOf(column: ColumnModel): CsdlProperty {
  const value = edmDefault(column);
  return {
    $Kind: 'Property',
    $Type: edmType(column),
    $Nullable: column.nullable,
    ...(column.generation && { $AutoIncrement: true }),
    ...(value !== undefined && { $DefaultValue: value }),
  };
}

function navigationOf({ target, many, pairs }: RelationModel): CsdlNavigation {
  const constraint = Object.fromEntries(
    pairs.map(([here, there]) => [identifier(here), `${target}/${identifier(there)}`]),
  );
  return {
    $Kind: 'NavigationProperty',
    $Type: many ? `Collection(${target})` : target,
    ...(pairs.length > 0 && { $ReferentialConstraint: constraint }),
  };
}

function functionOf({ result, endpoint }: Query): CsdlFunction {
  const properties = result.columns.map(
    (column) => [propertyName(column), { $Type: edmType(column), $Nullable: column.nullable }] as const,
  );
  return {
    $Kind: 'QueryModel',
    resultModel: result.className,
    $Endpoint: endpoint,
    properties: Object.fromEntries(properties),
  };
}
