import type { DataSource, DataSourceOptions, EntityMetadata, EntitySchema } from 'typeorm';
import type { Config } from '../../../config/config';
import { messageOf } from '../../../support/errors';
import type { EntityClass } from '../../annotations';
import type { Origin } from '../../draft';
import type { Report } from '../../report';
import type { RanEntities } from '../../run-entities';
import { DeclaredTypes } from '../declared-types';
import { isRecord } from '../options';
import type { Project, Settings } from './data-source';
import { OFFLINE, type Library } from './installed';

export type Entity = EntityClass | EntitySchema;

/** The values of TypeORM's `type` that can talk to each engine, the usual one first. */
const DRIVERS: Readonly<Partial<Record<string, readonly string[]>>> = {
  postgres: ['postgres', 'aurora-postgres'],
  mysql: ['mysql', 'aurora-mysql', 'mariadb'],
  mariadb: ['mariadb', 'mysql', 'aurora-mysql'],
};

/** TypeORM's own reading of the entities. */
export interface Metadata {
  readonly source: DataSource;
  originOf(entity: EntityMetadata): Origin;
}

/** Has TypeORM build what it would at start-up, with no connection. Gives nothing if it refuses, or has no entities. */
export async function buildMetadata(
  library: Library,
  { settings, exported }: Project,
  config: Config,
  ran: RanEntities,
  report: Report,
): Promise<Metadata | undefined> {
  const entities = entitiesAmong(exported, library);
  if (entities.length === 0) return undefined;
  const drivers = DRIVERS[config.dialect.name] ?? [config.dialect.name];
  const type = settings.type || drivers[0];
  if (!drivers.some((each) => each === type)) {
    const fault = `the data source has the type "${type}", but the config's dialect is "${config.dialect.name}".`;
    return report.error(undefined, fault);
  }
  completeTypes(library, new DeclaredTypes({ ...ran, root: config.root }));
  const source = offlineSource(library, { schema: config.schema, ...settings, type }, entities);
  const owners = new Map(entities.map((entity) => [nameOf(entity), entity]));
  try {
    await (source as unknown as { buildMetadatas(): Promise<void> }).buildMetadatas();
  } catch (error) {
    return report.error(culprit(messageOf(error), owners), explain(messageOf(error)));
  }
  const originOf = (entity: EntityMetadata): Origin => {
    // A junction is declared by the relation, or the tree, whose entity its first column refers to.
    const [first] = entity.isJunction ? entity.columns : [];
    const { target, name } = first?.referencedColumn?.entityMetadata ?? entity;
    const owner = typeof target === 'function' && ran.fileOf.has(target) ? target : (owners.get(name) ?? entity);
    return { owner, property: first?.relationMetadata?.propertyName };
  };
  return { source, originOf };
}

export function entitiesAmong(exported: readonly unknown[], library: Library): Entity[] {
  const tables = new Set<unknown>(library.getMetadataArgsStorage().tables.map(({ target }) => target));
  const isEntity = (value: unknown): value is Entity =>
    typeof value === 'function' ? tables.has(value) : library.InstanceChecker.isEntitySchema(value);
  const inner = exported.flatMap((value) => (isRecord(value) && !isEntity(value) ? Object.values(value) : []));
  return [...new Set([...exported, ...inner].filter(isEntity))];
}

/** Where `tsc` would have told TypeORM what an alias or an enum stands for, a file compiled by itself says `Object`. */
export function completeTypes(library: Library, types: DeclaredTypes): void {
  for (const { target, propertyName, options } of library.getMetadataArgsStorage().columns) {
    if ((options.type as unknown) !== Object || typeof target !== 'function') continue;
    Object.assign(options, { type: types.of(target, propertyName) ?? Object });
  }
}

function offlineSource(library: Library, settings: Settings, entities: Entity[]): DataSource {
  const { schema, namingStrategy, entityPrefix, uuidExtension, metadataTableName } = settings;
  const type = settings.type?.replace('aurora-', '');
  const database = settings.database || 'database';
  const options = { type, database, schema, namingStrategy, entityPrefix, uuidExtension, metadataTableName, entities };
  const source = new library.DataSource({ ...options, ...OFFLINE, entitySkipConstructor: true } as DataSourceOptions);
  // What the driver would learn by connecting.
  if (type === 'mariadb') Object.assign(source.driver, { version: '10.7.0', uuidColumnTypeSuported: true });
  return source;
}

function nameOf(entity: Entity): string {
  return typeof entity === 'function' ? entity.name : entity.options.name;
}

/** TypeORM's errors are plain text, which names an entity and often its property. */
function culprit(message: string, owners: ReadonlyMap<string, Entity>): Origin | undefined {
  const mentions = [...message.matchAll(/([\p{L}\d_$]+)(?:[.#]([\p{L}\d_$]+))?/gu)];
  const [, name = '', member] = mentions.find(([, each = '']) => owners.has(each)) ?? [];
  const owner = owners.get(name);
  const property = member ?? /^Column "?([\p{L}\d_$]+)/u.exec(message)?.[1];
  return owner && { owner, property };
}

function explain(message: string): string {
  const missing = /^Entity metadata for (\S+) was not found/.exec(message)?.[1];
  if (missing) return `relation ${missing.replace('#', '.')} refers to a class that no entity file exports.`;
  const advice = message.startsWith('Data type "Object"') ? ' Give the column a `type`.' : '';
  return `TypeORM refuses the entities: ${message.trim()}${advice}`;
}
