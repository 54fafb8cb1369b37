import { join, resolve } from 'node:path';
import type { Config } from '../../../config/config';
import { compiledTwin } from '../../../loader/resolve/compiled-twin';
import { isFile } from '../../../loader/resolve/find-file';
import { ModuleLoader } from '../../../loader/run/module-loader';
import type { Namespace } from '../../../loader/run/namespace';
import { withDotEnv } from '../../../support/environment';
import { OrmError } from '../../../support/errors';
import { entityFiles } from '../../entity-files';
import { Report } from '../../report';
import type { RanEntities } from '../../run-entities';
import { DeclaredTypes } from '../declared-types';
import { Vocabularies } from '../vocabularies';
import { exportsOf, filesMatching, readDataSource, type Project, type Settings } from './data-source';
import { InstalledTypeOrm, type Library } from './installed';
import { completeTypes, entitiesAmong, type Entity } from './metadata';
import { unsupportedTypeOrm } from './version';

/** What was read, or else why it could not be. A deploy may have the migrations and nothing else of the project. */
export type Reading<Value> = Value & { readonly failure?: OrmError };

export interface Model {
  readonly entities: Entity[];
  readonly subscribers: unknown[];
}

/**
 * A TypeORM project as its migrations see it. All its files run in one loader, so an entity that a migration imports is
 * the one that the data source knows. Nothing is loaded before it is asked for.
 */
export class Application {
  private readonly sources = new Map<string, string>();
  private readonly migrations = new Set<string>();
  private installed?: { readonly typeorm?: InstalledTypeOrm };
  private ran?: Promise<RanEntities>;
  private project?: Promise<Reading<Project>>;
  private isLoading = false;

  constructor(readonly config: Config) {}

  /** Absent where no version that we support is installed. */
  get library(): Library | undefined {
    return this.typeorm?.library;
  }

  /** The files that have run so far. */
  get files(): string[] {
    return [...this.sources.keys()];
  }

  importMigrations(files: readonly string[]): Promise<Namespace[]> {
    return this.loading(async ({ loader }) => {
      for (const file of files) this.migrations.add(loader.realPath(file));
      loader.prepare(files);
      const namespaces: Namespace[] = [];
      for (const file of files) namespaces.push(await loader.import(file));
      return namespaces;
    });
  }

  /** It has no settings where the config names no data source. */
  dataSource(): Promise<Reading<Project>> {
    const file = this.dataSourceFile;
    const nothing: Project = { settings: {}, exported: [] };
    if (file === undefined) return Promise.resolve(nothing);
    return (this.project ??= this.attempt(nothing, (ran) => readDataSource(file, this.config, ran, new Report())));
  }

  async model(): Promise<Reading<Model>> {
    const { config, library } = this;
    const { settings, exported, failure } = await this.dataSource();
    const nothing = { entities: [], subscribers: [] };
    if (failure || !library) return { ...nothing, failure };
    return this.attempt<Model>(nothing, async (ran) => {
      const found = config.typeorm ? exported : await exportsOf(entityFiles(config, new Report()), ran);
      completeTypes(library, new DeclaredTypes({ ...ran, root: config.root }));
      return { entities: entitiesAmong(found, library), subscribers: await this.subscribersOf(settings, ran) };
    });
  }

  private async subscribersOf({ subscribers }: Settings, ran: RanEntities): Promise<unknown[]> {
    const listed = Object.values(subscribers ?? []);
    const patterns = listed.filter((each) => typeof each === 'string');
    const exported = await exportsOf(filesMatching(patterns, this.config.root), ran);
    return [...listed, ...exported].filter((each) => typeof each === 'function');
  }

  private get dataSourceFile(): string | undefined {
    const { root, typeorm } = this.config;
    const file = typeorm && resolve(root, typeorm.dataSource);
    return file === undefined || isFile(file) ? file : (compiledTwin(root, file.replace(/ts$/, 'js')) ?? file);
  }

  private get typeorm(): InstalledTypeOrm | undefined {
    if (this.installed) return this.installed.typeorm;
    const importer = this.dataSourceFile ?? join(this.config.migrations, 'index.js');
    const typeorm = unsupportedTypeOrm(importer) ? undefined : InstalledTypeOrm.seenFrom(importer);
    if (!this.isLoading) typeorm?.close();
    this.installed = { typeorm };
    return typeorm;
  }

  private attempt<Value>(nothing: Value, read: (ran: RanEntities) => Promise<Value>): Promise<Reading<Value>> {
    return this.loading(read).catch((failure: unknown) => {
      if (!(failure instanceof OrmError)) throw failure;
      return { ...nothing, failure };
    }) as Promise<Reading<Value>>;
  }

  private loading<Value>(work: (ran: RanEntities) => Promise<Value>): Promise<Value> {
    return withDotEnv(this.config, async () => {
      this.isLoading = true;
      this.installed?.typeorm?.reopen();
      try {
        return await work(await (this.ran ??= this.start()));
      } finally {
        this.isLoading = false;
        this.installed?.typeorm?.close();
      }
    });
  }

  private async start(): Promise<RanEntities> {
    const { substitute, fallback } = new Vocabularies(this.config).loaderHooks;
    const loader = await ModuleLoader.create({
      root: this.config.root,
      fallback,
      substitute: (specifier, importer) => {
        // A migration may open a connection of its own. What it imports may not start the application.
        if (this.migrations.has(importer) || specifier.startsWith('typeorm/')) return undefined;
        return specifier === 'typeorm' ? this.typeorm?.namespace : substitute?.(specifier, importer);
      },
      rewrite: (source, file) => {
        this.sources.set(file, source);
        return source;
      },
    });
    return { loader, exported: [], classes: [], definitions: [], fileOf: new Map(), sources: this.sources };
  }
}
