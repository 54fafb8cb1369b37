import { relative, resolve } from 'node:path';
import { DIALECTS, type DialectName, DIALECT_NAMES } from '../dialects/registry';
import type { ConnectionSettings, SslSettings } from '../dialects/shared/connection/database-config';
import { roleName } from '../ingot/access';
import { ConfigError, type SourceLocation } from '../support/errors';
import type { Config } from './config';
import { otherSpellingOf } from './spelling';
import {
  InvalidSetting,
  anyText,
  duration,
  flag,
  isRecord,
  mustBe,
  oneOf,
  record,
  text,
  texts,
  type Rule,
  type SettingPath,
} from './validators';

/** A config that is not checked yet. */
export interface ConfigSource {
  readonly value: unknown;
  /** Where relative paths start. */
  readonly root: string;
  readonly locate?: (path: SettingPath) => SourceLocation;
}

type Settings = Partial<Omit<Config, 'root' | 'env' | 'sibling' | 'dialect' | 'onConnectionWarning'>> & {
  readonly dialect: DialectName;
  readonly $schema?: string;
};

export const DEFAULTS = {
  entities: ['entities/**/*.ts'],
  migrations: 'migrations',
  migrationTable: 'orm_migrations',
  lockTimeout: 3000,
  waitTimeout: 600_000,
  online: false,
  ignore: [],
  foreignKeys: true,
};

// Leaves room, within every engine's limit, for the names that we derive from it.
const LONGEST_TABLE_NAME = 48;

const port: Rule<number | string> = (value, path) => {
  if (typeof value === 'string' && value.includes('${')) return value;
  const number = typeof value === 'string' || typeof value === 'number' ? Number(value) : NaN;
  if (Number.isInteger(number) && number >= 1 && number <= 65_535) return number;
  throw mustBe(path, 'a number from 1 to 65535, or "${NAME}".');
};

// A pattern or a path that was typed on Windows means the same everywhere.
const filePath: Rule<string> = (value, path) => text(value, path).replace(/\\(?![()[\]{}!])/g, '/');

const tableName: Rule<string> = (value, path) => {
  const name = text(value, path);
  if (Buffer.byteLength(name) > LONGEST_TABLE_NAME) throw mustBe(path, `at most ${LONGEST_TABLE_NAME} bytes long.`);
  return name;
};

const sslSettings = record<SslSettings>({
  mode: oneOf(['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full']),
  ca: text,
  cert: text,
  key: text,
});

const settings = record<Settings>(
  {
    $schema: anyText,
    dialect: oneOf(DIALECT_NAMES, new Map([['postgresql', 'postgres']])),
    url: text,
    connection: record<ConnectionSettings>({ host: text, port, user: text, password: anyText, database: text }, [
      'database',
    ]),
    ssl: (value, path) => (isRecord(value) ? sslSettings(value, path) : flag(value, path)),
    entities: (value, path) => texts(value, path).map((pattern) => filePath(pattern, path)),
    migrations: filePath,
    migrationTable: tableName,
    schema: text,
    lockTimeout: duration,
    waitTimeout: duration,
    online: flag,
    ignore: texts,
    roles: (value, path) => [...new Set(texts(value, path).map(roleName))],
    foreignKeys: flag,
    seed: filePath,
    typeorm: record<{ dataSource: string }>({ dataSource: filePath }, ['dataSource']),
  },
  ['dialect'],
);

/** Checks a config and fills in its defaults. `url` overrides its `url` and `connection`. */
export function checkConfig({ value, root, locate }: ConfigSource, url?: string): Config {
  try {
    const { $schema: _, ...given } = consistent(settings(value, []));
    const config = { ...DEFAULTS, ...given, ...(url !== undefined && { url, connection: undefined }) };
    return { ...config, dialect: DIALECTS[given.dialect], root, migrations: migrationsFolder(root, config.migrations) };
  } catch (error) {
    if (!(error instanceof InvalidSetting)) throw error;
    throw new ConfigError(error.message, { hint: error.hint, location: locate?.(error.path) });
  }
}

// A folder that is not found has no pending migrations, and a deploy would end there as a success.
function migrationsFolder(root: string, setting: string): string {
  const folder = resolve(root, setting);
  const found = otherSpellingOf(folder) ?? folder;
  if (found.normalize() === folder.normalize()) return found;
  const message = `"migrations" is "${setting}", but the folder is spelt "${relative(root, found)}".`;
  throw new InvalidSetting(['migrations'], message, 'Letter case matters on this system. Rename one of the two.');
}

function consistent(given: Settings): Settings {
  if (given.url !== undefined && given.connection !== undefined) {
    throw new InvalidSetting(['connection'], 'the config has both "url" and "connection".', 'Keep one of them.');
  }
  if (given.schema !== undefined && !DIALECTS[given.dialect].capabilities.schemas) {
    const hint = 'Remove it, and name the database in "url" or "connection".';
    throw new InvalidSetting(
      ['schema'],
      `"schema" is set, but ${given.dialect} has no schemas inside a database.`,
      hint,
    );
  }
  if (given.roles?.length && !DIALECTS[given.dialect].capabilities.kinds.includes('role')) {
    const hint = 'Remove it. Accounts belong to the server there, and migrations leave their grants as they are.';
    throw new InvalidSetting(['roles'], `"roles" is set, but grants are not declared on ${given.dialect}.`, hint);
  }
  return given;
}
