import { resolve } from 'node:path';
import type { DialectName } from '../dialects/dialect';
import { ConfigError, type Problem } from '../support/errors';
import type { Config, ConnectionSettings } from './config';
import { mysqlServers, type MysqlServer } from './database-mysql';
import { postgresServers, type PostgresServer } from './database-postgres';
import { parseDatabaseUrl, type DatabaseUrl } from './database-url';
import { expandVariables, type Variables } from './environment';

export type DatabaseTarget =
  ServerTarget<'postgres', PostgresServer> | ServerTarget<'mysql', MysqlServer> | EmbeddedTarget;

interface ServerTarget<Kind, Server> {
  readonly kind: Kind;
  /** In the order in which to try them. */
  readonly servers: readonly Server[];
  readonly warnings: readonly Problem[];
}

export interface EmbeddedTarget {
  readonly kind: 'embedded';
  readonly label: string;
  /** Absent for a database that lives in memory. */
  readonly folder?: string;
}

/** The URL of an embedded database that ends with its connection. */
export const IN_MEMORY_URL = 'embedded::memory:';

const EMBEDDED = 'embedded:';

const MYSQL_SCHEMES = ['mysql', 'mariadb', 'mysql2'];
const SCHEMES: Readonly<Record<DialectName, readonly string[]>> = {
  postgres: ['postgres', 'postgresql'],
  mysql: MYSQL_SCHEMES,
  mariadb: MYSQL_SCHEMES,
};

/** Where the config points, with its variables read. `database` names another one on the same server. */
export function resolveTarget(config: Config, database?: string, environment: Variables = process.env): DatabaseTarget {
  const text = config.url === undefined ? undefined : expandVariables(config.url, config.root).trim();
  if (text === '') throw new ConfigError(`the database URL is empty: "url" is ${JSON.stringify(config.url)}.`);
  if (text?.startsWith(EMBEDDED)) return embeddedTarget(config, text);
  const url = text === undefined ? fromSettings(config, config.connection) : parseDatabaseUrl(text);
  assertAgrees(config, url);
  const warnings: Problem[] = [];
  const request = { config, url, database, environment, warn: (message: string) => void warnings.push({ message }) };
  if (config.dialect === 'postgres') return { kind: 'postgres', servers: postgresServers(request), warnings };
  return { kind: 'mysql', servers: mysqlServers(request), warnings };
}

function embeddedTarget({ dialect, root }: Config, url: string): EmbeddedTarget {
  if (!SCHEMES[dialect].includes('postgres')) {
    throw new ConfigError(`the embedded database is PostgreSQL, but the dialect is "${dialect}".`, {
      hint: 'Give the URL of a server: mysql://user:password@host:3306/database.',
    });
  }
  if (url === IN_MEMORY_URL) return { kind: 'embedded', label: url };
  const folder = url.slice(EMBEDDED.length);
  if (folder === '') throw new ConfigError('the URL "embedded:" names no folder.', { hint: 'Write embedded:.orm/db.' });
  return { kind: 'embedded', label: url, folder: resolve(root, folder) };
}

function fromSettings({ dialect, root }: Config, settings: ConnectionSettings | undefined): DatabaseUrl {
  if (settings === undefined) {
    throw new ConfigError('the config names no database.', { hint: 'Set "url" or "connection" in it, or pass --url.' });
  }
  const read = (value: string | number | undefined): string | undefined =>
    value === undefined ? undefined : expandVariables(String(value), root) || undefined;
  const database = read(settings.database);
  if (database === undefined) throw new ConfigError('"connection.database" is empty.');
  return {
    scheme: dialect,
    host: read(settings.host),
    port: read(settings.port),
    user: read(settings.user),
    password: read(settings.password),
    database,
    parameters: [],
  };
}

function assertAgrees({ dialect, schema = 'public' }: Config, { scheme, parameters }: DatabaseUrl): void {
  if (!SCHEMES[dialect].includes(scheme)) {
    throw new ConfigError(`the database URL starts with ${scheme}://, but the dialect is "${dialect}".`, {
      hint: `Give a URL that starts with ${dialect}://, or correct "dialect" in the config.`,
    });
  }
  if (parameters.some(({ key, value }) => key === 'schema' && value !== schema)) {
    throw new ConfigError('the "schema" parameter of the database URL differs from "schema" in the config.', {
      hint: 'Migrations are generated without the URL, so name the schema in the config.',
    });
  }
}
