import { readFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { globSync } from 'tinyglobby';
import { DEFAULTS } from '../config/check-config';
import { configAt } from '../config/find-config';
import { DIALECTS, PREFERRED_DIALECT, type DialectName, DIALECT_NAMES } from '../dialects/registry';
import { UsageError } from '../support/errors';
import { packagePath } from '../support/package-root';
import { URL_VARIABLE, dialectOfKnownUrl, prepareDotEnv, type LocalDatabase } from './local-database';
import { ProjectFiles, type FileChange } from './project-files';
import { schemaPathFrom } from './schema-path';
import { detectTypeOrm } from './typeorm-project';

export interface InitOptions {
  readonly cwd: string;
  /** Where the config goes. Default: `orm.config.json`. */
  readonly file?: string;
  readonly dialect?: string;
  /** `.env.NAME` may hold the URL. */
  readonly env?: string;
  /** Asked unless the dialect is given. The likeliest choice comes first. */
  readonly chooseDialect?: (choices: readonly DialectName[]) => Promise<DialectName>;
}

export type InitResult = { readonly files: readonly FileChange[] } & (
  | { readonly status: 'exists' }
  | {
      readonly status: 'created';
      readonly dialect: DialectName;
      readonly database: LocalDatabase;
      readonly typeorm: boolean;
    }
);

/** Starts a project. It overwrites nothing, and does nothing where a config is already there. */
export async function initProject({ cwd, file, env, dialect: name, chooseDialect }: InitOptions): Promise<InitResult> {
  const given = DIALECT_NAMES.find((each) => each === name);
  if (name !== given)
    throw new UsageError(`there is no dialect "${name}".`, { hint: `Choose from ${DIALECT_NAMES.join(', ')}.` });
  const existing = configAt(resolve(cwd, file ?? '.'));
  if (existing) return { status: 'exists', files: [{ path: existing, action: 'kept' }] };
  const path = resolve(cwd, file ?? 'orm.config.json');
  if (!path.endsWith('.json')) throw new UsageError(`init writes JSON, so --config must end in .json: ${file}`);

  const files = new ProjectFiles(dirname(path));
  const known = dialectOfKnownUrl({ root: files.root, env });
  const typeorm = await detectTypeOrm(files);
  const likeliest = typeorm?.dialect ?? known ?? PREFERRED_DIALECT;
  const dialect = given ?? (await chooseDialect?.([...new Set([likeliest, ...DIALECT_NAMES])])) ?? likeliest;
  const config = {
    $schema: schemaPathFrom(files.root),
    dialect,
    url: typeorm?.connection ? undefined : (typeorm?.url ?? `\${${URL_VARIABLE}}`),
    connection: typeorm?.connection,
    entities: typeorm?.entities ?? DEFAULTS.entities,
    migrations: typeorm?.migrations ?? DEFAULTS.migrations,
    typeorm: typeorm?.typeorm,
  };

  files.createFolder(config.migrations);
  if (!typeorm && globSync(DEFAULTS.entities, { cwd: files.root }).length === 0) {
    files.create(join('entities', 'user.ts'), readFileSync(packagePath('migrations-templates/init/user.ts'), 'utf8'));
  }
  const usesOwnVariables = typeorm?.url ?? typeorm?.connection;
  const database = usesOwnVariables
    ? 'existing'
    : prepareDotEnv(files, dialect, !typeorm && DIALECTS[dialect].capabilities.embeddable, env);
  // Last, so that a run that failed on the way can be repeated.
  files.create(basename(path), `${JSON.stringify(config, null, 2)}\n`);
  return { status: 'created', dialect, database, typeorm: typeorm !== undefined, files: files.changes };
}
