import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { escapePath, globSync } from 'tinyglobby';
import type { OrmConfig } from '../config/settings';
import { DIALECT_NAMES } from '../dialects/registry';
import { loadOxc } from '../loader/compile/oxc';
import { UsageError } from '../support/errors';
import type { ProjectFiles } from './project-files';
import { readTypeOrmSource, type Option } from './typeorm-source';

const NOT_THE_APPLICATION = [
  '**/{node_modules,dist,build,coverage,test,tests,__tests__}/**',
  '**/*.{d,spec,test,e2e-spec}.*',
];

const OTHER_ENGINES = /^(sqlite|better-sqlite3|sqljs|mssql|oracle|mongodb|cockroachdb|sap|spanner)$/;

/**
 * The settings that a TypeORM project's files give away, or nothing if it is none. The files are read, never run:
 * `init` must work before the dependencies are installed, and its result is there to be reviewed.
 */
export async function detectTypeOrm(files: ProjectFiles): Promise<Partial<OrmConfig> | undefined> {
  const manifest = files.read('package.json');
  if (!/"(@nestjs\/)?typeorm"\s*:/.test(manifest)) return undefined;

  await loadOxc();
  const sources = globSync(['**/*.{ts,mts,cts,js,mjs,cjs}', 'ormconfig.json'], {
    cwd: files.root,
    ignore: NOT_THE_APPLICATION,
  })
    .sort()
    .map((path) => ({ path, text: readFileSync(join(files.root, path), 'utf8') }))
    .filter(({ path, text }) => /typeorm/i.test(text) || path.includes('ormconfig'))
    .map(({ path, text }) => ({ path, ...readTypeOrmSource(join(files.root, path), text) }));

  const entities = sources.filter(({ hasEntity }) => hasEntity);
  // Bare options are worth running only for what the entities cannot tell.
  const bare = sources.filter(
    ({ givesOptions, options }) =>
      givesOptions && options.some(({ key }) => key === 'namingStrategy' || key === 'entityPrefix'),
  );
  const dataSources = [...sources.filter(({ givesDataSource }) => givesDataSource), ...bare];
  const dataSource = dataSources.find(({ path }) => manifest.includes(path.replace(/\.\w+$/, ''))) ?? dataSources[0];
  if (entities.length === 0 && !dataSource) return undefined;

  const holders = [dataSource, ...sources.filter(({ mentionsOptions }) => mentionsOptions)];
  const options = holders.flatMap((source) => source?.options ?? []);
  const migration = sources.find(({ hasMigration }) => hasMigration);
  return {
    dialect: dialectOf(options, manifest),
    ...connectionOf(options),
    entities: entities.length > 0 ? patternsFor(entities.map(({ path }) => path)) : undefined,
    migrations: migration && posix.dirname(migration.path),
    typeorm: dataSource && { dataSource: dataSource.path },
  };
}

function dialectOf(options: readonly Option[], manifest: string): OrmConfig['dialect'] | undefined {
  const types = options.flatMap(({ key, text }) => (key === 'type' && text ? [text] : []));
  const named = types.map((type) => DIALECT_NAMES.find((name) => type.endsWith(name))).find(Boolean);
  const driver = /"pg"\s*:/.test(manifest) ? 'postgres' : /"mysql2?"\s*:/.test(manifest) ? 'mysql' : undefined;
  const other = types.find((type) => OTHER_ENGINES.test(type));
  if (named || driver || !other) return named ?? driver;
  throw new UsageError(`this TypeORM project uses ${other}, and orm-cli supports ${DIALECT_NAMES.join(', ')}.`);
}

// Only the names of variables carry over: a literal may be a secret, and the config is committed.
function connectionOf(options: readonly Option[]): Pick<OrmConfig, 'url' | 'connection'> {
  const variableFor = (option: string): string | undefined => {
    const name = options.find(({ key, variable }) => key === option && variable)?.variable;
    return name && `\${${name}}`;
  };
  const keys = ['host', 'port', 'username', 'password', 'database'];
  const [host, port, user, password, database] = keys.map(variableFor);
  const complete = keys.every((key) => variableFor(key) || !options.some((option) => option.key === key));
  const url = variableFor('url');
  return !url && database && complete ? { connection: { host, port, user, password, database } } : { url };
}

/** Patterns that will also match the entities that are yet to be written. */
function patternsFor(paths: readonly string[]): string[] {
  const patterns = paths.map((path) => {
    const folders = path
      .split('/')
      .slice(0, -1)
      .map((folder) => escapePath(folder));
    const [suffix] = /\.(entity|model|schema|view)\.\w+$/.exec(path) ?? [];
    if (suffix) return posix.join(...folders.slice(0, 1), folders.length > 0 ? '**' : '', `*${suffix}`);
    // Any other folder may hold files that start the application when they are loaded.
    const home = folders.findIndex((folder) => /^(entity|entities|models?)$/i.test(folder));
    return home < 0 ? escapePath(path) : posix.join(...folders.slice(0, home + 1), '**', `*${posix.extname(path)}`);
  });
  return [...new Set(patterns)];
}
