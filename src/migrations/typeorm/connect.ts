import type { DataSource, DataSourceOptions } from 'typeorm';
import type { Session } from '../../dialects/shared/connection/session';
import type { Application, Model } from '../../entities/adapters/typeorm/application';
import { isDataSource, type Settings } from '../../entities/adapters/typeorm/data-source';
import { OFFLINE, type Library } from '../../entities/adapters/typeorm/installed';
import { messageOf, OrmError } from '../../support/errors';
import { foldOnly, readStoredState } from '../generation/stored-state';
import type { MigrationDatabase } from '../migration';
import type { Run } from '../running/run';
import { Pool, unwrapped } from './pool';
import { TheirHistory } from './their-history';

/** The options of a data source that bear on what a migration does. Those that say where to connect are left out. */
const KEPT = [
  'schema',
  'namingStrategy',
  'entityPrefix',
  'entitySkipConstructor',
  'uuidExtension',
  'installExtensions',
  'extensions',
  'metadataTableName',
  'migrationsTableName',
  'migrationsTransactionMode',
  'legacySpatialSupport',
  'relationLoadStrategy',
  'invalidWhereValuesBehavior',
];

/** TypeORM, at work on one of our sessions. */
export interface Connected {
  readonly run: Run;
  /** Absent where TypeORM is not installed. */
  readonly live?: { readonly source: DataSource; readonly pool: Pool };
  readonly history?: TheirHistory;
}

const connections = new WeakMap<Application, { readonly session: Session; readonly connected: Connected }>();

/** Does, once for a session, what TypeORM does before it runs migrations: it makes extensions and its own tables. */
export async function connect(
  run: Run,
  application: Application,
  isOurs: (name: string) => boolean,
): Promise<Connected> {
  const known = connections.get(application);
  if (known?.session === run.session) return known.connected;
  const { library } = application;
  const find = (): Promise<TheirHistory | undefined> => TheirHistory.find(run, application, isOurs);
  let history = await find();
  const live = library && (await initialize(run, application, library));
  if (live) {
    await makeTables(library, live.source, history === undefined).catch((error) => Promise.reject(unwrapped(error)));
    history ??= await find();
  }
  const connected = { run, live, history };
  connections.set(application, { session: run.session, connected });
  return connected;
}

async function initialize(run: Run, application: Application, library: Library): Promise<Connected['live']> {
  const { settings, exported } = await application.dataSource();
  const model = await application.model();
  const pool = new Pool(withoutLaterExtensions(run));
  const open = (given: Model): Promise<DataSource> => {
    const source = new library.DataSource(optionsOf(run, settings, given));
    Object.assign(source.driver, { createPool: () => Promise.resolve(pool) });
    return source.initialize().catch((error: unknown) => Promise.reject(unwrapped(error)));
  };
  const doWithout = (failure: unknown): void => {
    const message = `TypeORM's migrations run without the entities, and the extensions that they need: ${messageOf(failure)}`;
    run.warn({ message, location: failure instanceof OrmError ? failure.location : undefined });
  };
  if (model.failure) doWithout(model.failure);
  const source = await open(model).catch((error: unknown) => {
    if (error instanceof OrmError) throw error;
    doWithout(error);
    return open({ entities: [], subscribers: [] });
  });
  // A migration may import the application's own data source.
  for (const own of exported.filter(isDataSource)) Object.assign(own as object, source, { options: settings });
  return { source, pool };
}

/** TypeORM makes what today's entities need. An extension that a generated migration adds is left to that. */
function withoutLaterExtensions({ config, session }: Run): MigrationDatabase {
  const state = readStoredState(config);
  const first = foldOnly(state, new Set(state.patches.slice(0, 1).map(({ id }) => id)));
  const later = state.ingot.extensions
    .filter(({ name }) => !first.extensions.some((each) => each.name === name))
    .map(({ name }) => `CREATE EXTENSION IF NOT EXISTS "${name}"`);
  return { query: (sql, params) => (later.includes(sql) ? Promise.resolve([]) : session.query(sql, params)) };
}

function optionsOf({ config, session }: Run, settings: Settings, { entities, subscribers }: Model): DataSourceOptions {
  const kept = Object.fromEntries(Object.entries(settings).filter(([key]) => KEPT.includes(key)));
  const type = settings.type?.replace('aurora-', '') || config.dialect.name;
  const isCachedHere =
    settings.cache === true || (settings.cache && (settings.cache.type ?? 'database') === 'database');
  const cache = isCachedHere ? settings.cache : undefined;
  return { ...kept, ...OFFLINE, type, database: session.database, cache, entities, subscribers } as DataSourceOptions;
}

async function makeTables(library: Library, source: DataSource, lacksHistory: boolean): Promise<void> {
  const runner = source.createQueryRunner();
  const { schema } = source.options as Settings;
  if (lacksHistory && schema && source.driver.schema && !(await runner.hasSchema(schema)))
    await runner.createSchema(schema);
  // Both methods are protected, and the public ones that call them would go on to run migrations.
  const [executor, builder] = [new library.MigrationExecutor(source), source.driver.createSchemaBuilder()];
  if (lacksHistory) await Reflect.get(executor, 'createMigrationsTableIfNotExist').call(executor, runner);
  await Reflect.get(builder, 'createMetadataTableIfNecessary').call(builder, runner);
}
