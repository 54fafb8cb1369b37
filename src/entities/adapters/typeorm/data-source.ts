import { relative, resolve } from 'node:path';
import { globSync } from 'tinyglobby';
import type { NamingStrategyInterface } from 'typeorm';
import type { Config } from '../../../config/config';
import { isFile } from '../../../loader/resolve/find-file';
import type { ModuleLoader } from '../../../loader/run/module-loader';
import { ConfigError, EntityError, type OrmError } from '../../../support/errors';
import { listen } from '../../annotations';
import { entityFiles } from '../../entity-files';
import type { Report } from '../../report';
import type { RanEntities } from '../../run-entities';
import { isRecord } from '../options';

/** The options of a data source that we read. */
export interface Settings {
  readonly type?: string;
  readonly database?: string;
  readonly schema?: string;
  readonly entities?: unknown;
  readonly namingStrategy?: NamingStrategyInterface;
  readonly entityPrefix?: string;
  readonly uuidExtension?: string;
  readonly installExtensions?: boolean;
  readonly extensions?: readonly string[];
  readonly metadataTableName?: string;
  readonly migrationsTableName?: string;
  readonly migrations?: unknown;
  readonly subscribers?: unknown;
  readonly cache?: boolean | { readonly type?: string };
}

export interface Project {
  readonly settings: Settings;
  /** The entities, among whatever else their files export. */
  readonly exported: readonly unknown[];
}

const COMPILED_FOLDER = /(?<=^|\/)(?:dist|build|out|lib)\//;
const NO_ENTITY_FILE = /(?:\.d|\.test|\.spec)\.\w+$|(?<!\.[cm]?[jt]sx?)$/;

/** Runs the data source's file, and the entity files that it names or, if it names none, that the config does. */
export async function readDataSource(file: string, config: Config, ran: RanEntities, report: Report): Promise<Project> {
  if (!isFile(file)) throw new ConfigError(`"typeorm.dataSource" names ${file}, which is not a file.`);
  const { loader, fileOf } = ran;
  const stopListening = listen((declared) => {
    if (loader.runningFile !== undefined) fileOf.set(declared, loader.runningFile);
  });
  try {
    const own = await exportsOf([file], ran);
    const settings = await settingsAmong(own, file, loader);
    const listed = Object.values(settings.entities ?? []);
    const patterns = listed.filter((each) => typeof each === 'string');
    const files = listed.length === 0 ? entityFiles(config, report) : filesMatching(patterns, config.root);
    if (files.length === 0 && patterns.length > 0) {
      const message = `no file matches the data source's entities: ${patterns.join(', ')}.`;
      throw new EntityError([{ message, location: { file } }]);
    }
    return { settings, exported: [...own.filter(isRecord), ...listed, ...(await exportsOf(files, ran))] };
  } finally {
    stopListening();
  }
}

export async function exportsOf(files: readonly string[], { loader, fileOf }: RanEntities): Promise<unknown[]> {
  const exported: unknown[] = [];
  const failures = new Set<OrmError>();
  for (const file of files) {
    const namespace = await loader.import(file).catch((error: OrmError) => void failures.add(error));
    const values = namespace ? [namespace.default, ...Object.values(namespace)].flat() : [];
    for (const value of values) if (isRecord(value) && !fileOf.has(value)) fileOf.set(value, file);
    exported.push(...values);
  }
  if (failures.size === 0) return exported;
  const problems = [...failures].map(({ message, location }) => ({ message, location }));
  throw new EntityError(problems, { hint: [...failures].find(({ hint }) => hint)?.hint });
}

/** A data source, a promise of one, or only its options, which is all that a NestJS application may have. */
async function settingsAmong(exported: readonly unknown[], file: string, loader: ModuleLoader): Promise<Settings> {
  // Beside a data source, a promise is the application's start.
  const values = exported.some(isDataSource)
    ? exported
    : await Promise.all(exported).catch((error: unknown) => Promise.reject(loader.explain(error, file)));
  const records = [...new Set(values.filter(isRecord))];
  const sources = records.filter(isDataSource);
  const options = records.filter((each) => 'type' in each || 'entities' in each || 'namingStrategy' in each);
  const [found, rival] = sources.length > 0 ? sources : options;
  if (found && (!rival || found === values[0])) return (sources.length > 0 ? found.options : found) as Settings;
  const message = found
    ? 'this file exports several data sources. Make the one to migrate its default export.'
    : 'this file is "typeorm.dataSource" in the config, but exports neither a DataSource nor the options for one.';
  throw new EntityError([{ message, location: { file } }]);
}

export function isDataSource(value: unknown): boolean {
  return isRecord(value) && value['@instanceof'] === Symbol.for('DataSource');
}

export function filesMatching(patterns: readonly string[], root: string): string[] {
  const files = patterns.flatMap((pattern) => {
    const spellings = sourcesFirst(relative(root, resolve(root, pattern)).replaceAll('\\', '/'));
    const ignore = pattern.includes('node_modules') ? [] : ['**/node_modules/**'];
    for (const spelling of spellings) {
      const options = { cwd: root, absolute: true, expandDirectories: false, ignore };
      const found = globSync(spelling, options).filter((each) => !NO_ENTITY_FILE.test(each));
      if (found.length > 0) return found;
    }
    return [];
  });
  return [...new Set(files.sort())];
}

/** `dist/**\/*.entity.js` means what is compiled from `src/**\/*.entity.ts`, and a build may be stale. */
function sourcesFirst(pattern: string): string[] {
  const source = pattern.replace(/\.([cm]?)js$/, '.$1ts').replace(/\{[.,jts]+\}$/, (list) => list.replace('js', 'ts'));
  const moved = ['src/', ''].map((folder) => source.replace(COMPILED_FOLDER, folder));
  return [...new Set([source, ...moved, pattern])];
}
