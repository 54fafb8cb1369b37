import { join, resolve } from 'node:path';
import type { EntityMetadata } from 'typeorm';
import type { Config } from '../../../config/config';
import { isDefinition } from '../../decorators/definitions';
import type { SchemaDraft } from '../../draft';
import type { Report } from '../../report';
import type { RanEntities } from '../../run-entities';
import { draftDefinitions } from '../own/definitions';
import { bookkeepingOf } from './bookkeeping';
import { contextOf, type Context } from './context';
import { readDataSource } from './data-source';
import { extensionsOf } from './extensions';
import type { Library } from './installed';
import { buildMetadata } from './metadata';
import { byTable, draftTables } from './shared-tables';
import { sqlObjectsOf } from './sql-objects';
import { unmanagedBy } from './unmanaged';
import { draftView } from './views';

export interface TypeOrmSchema {
  readonly drafts: readonly SchemaDraft[];
  readonly unmanaged: readonly string[];
}

/** The schema that TypeORM's `synchronize` would build. `installed` gives the library once a file has imported it. */
export async function draftTypeOrm(
  installed: (importer: string) => Library | undefined,
  config: Config,
  ran: RanEntities,
  report: Report,
): Promise<TypeOrmSchema> {
  const file = config.typeorm && resolve(config.root, config.typeorm.dataSource);
  const project = file ? await readDataSource(file, config, ran, report) : { settings: {}, exported: ran.exported };
  const undrafted = project.exported.filter(isDefinition).filter((each) => !ran.definitions.includes(each));
  const definitions = file ? [draftDefinitions([...new Set(undrafted)], report)] : [];
  const library = installed(file ?? join(config.root, 'package.json'));
  if (!library) report.error(undefined, 'the entities need TypeORM, and the package "typeorm" is not installed.');
  const metadata = library && (await buildMetadata(library, project, config, ran, report));
  if (file && !metadata && report.errors.length === 0 && project.exported.some((each) => typeof each === 'function'))
    report.warn(
      undefined,
      'no class of the data source is an entity. Import the decorators from the package "typeorm".',
    );
  if (!metadata) return { drafts: definitions, unmanaged: [] };
  const context = contextOf(metadata, project.settings, config, report);
  const entities = metadata.source.entityMetadatas.filter(({ tableType }) => tableType !== 'entity-child');
  const groups = byTable(entities, context);
  return { drafts: [draftSchema(groups, context), ...definitions], unmanaged: unmanagedBy(groups.flat(), context) };
}

function draftSchema(groups: readonly EntityMetadata[][], context: Context): SchemaDraft {
  const entities = groups.flat();
  const isView = ({ tableType }: EntityMetadata): boolean => tableType === 'view';
  const managed = entities.filter(({ synchronize }) => synchronize);
  for (const entity of managed) refuseOtherDatabase(entity, context);
  const views = managed.filter(isView).flatMap((entity) => draftView(entity, context) ?? []);
  return {
    // An unmanaged table is drafted too, for the keys that refer to it, and left out as any ignored one is.
    tables: groups.flatMap((group) =>
      draftTables(
        group.filter((entity) => !isView(entity)),
        context,
      ),
    ),
    views: views.map(({ draft }) => draft),
    extensions: extensionsOf(entities, context),
    sqlObjects: [
      ...managed.flatMap((entity) => sqlObjectsOf(entity, context)),
      ...bookkeepingOf(managed, views, context),
    ],
  };
}

function refuseOtherDatabase(entity: EntityMetadata, { isPostgres, settings, report, originOf }: Context): void {
  if (isPostgres || !entity.database || entity.database === settings.database) return;
  const advice = "Leave it out, or give the entity `synchronize: false`, unless it is the data source's own.";
  report.error(
    originOf(entity),
    `${entity.name} has \`database: '${entity.database}'\`, and a project migrates one database. ${advice}`,
  );
}
