import { resolve } from 'node:path';
import type { DialectName } from '../dialects/dialect';
import { ConfigError } from '../support/errors';
import type { Config, ConnectionSettings } from './config';
import { resolveTls, type Tls } from './database-tls';
import { parseDatabaseUrl, type DatabaseUrl } from './database-url';
import { expandVariables } from './environment';

export type DatabaseTarget = ServerTarget | EmbeddedTarget;

export interface ServerTarget {
  readonly kind: 'server';
  /** Holds no password. */
  readonly label: string;
  /** A name, an address, or the path of a Unix socket. */
  readonly host: string;
  readonly port: number;
  readonly user?: string;
  readonly password?: string;
  readonly database?: string;
  readonly tls: Tls;
  /** In milliseconds. */
  readonly connectTimeout: number;
  /** PostgreSQL's command-line options for the session. */
  readonly options?: string;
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
const CONNECT_TIMEOUT_SECONDS = 10;

interface Protocol {
  readonly schemes: readonly string[];
  readonly port: number;
  readonly modeVariable?: string;
}

const MYSQL: Protocol = { schemes: ['mysql', 'mariadb', 'mysql2'], port: 3306 };
const PROTOCOLS: Readonly<Record<DialectName, Protocol>> = {
  postgres: { schemes: ['postgres', 'postgresql'], port: 5432, modeVariable: 'PGSSLMODE' },
  mysql: MYSQL,
  mariadb: MYSQL,
};

/** Where the config points, with its variables read. `database` names another one on the same server. */
export function resolveTarget(config: Config, database?: string): DatabaseTarget {
  if (config.url === undefined) return serverTarget(config, fromSettings(config, config.connection), database);
  const url = expandVariables(config.url, config.root).trim();
  if (url === '') throw new ConfigError(`the database URL is empty: "url" is ${JSON.stringify(config.url)}.`);
  return url.startsWith(EMBEDDED) ? embeddedTarget(config, url) : serverTarget(config, parseDatabaseUrl(url), database);
}

export function isSocketPath(host: string): boolean {
  return host.startsWith('/');
}

function embeddedTarget({ dialect, root }: Config, url: string): EmbeddedTarget {
  if (!PROTOCOLS[dialect].schemes.includes('postgres')) {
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
    parameters: new Map(),
  };
}

function serverTarget(config: Config, url: DatabaseUrl, database = url.database): ServerTarget {
  const { parameters } = url;
  const protocol = PROTOCOLS[config.dialect];
  assertAgrees(config, url);
  const host =
    parameters.get('socketpath') ?? parameters.get('socket') ?? parameters.get('host') ?? url.host ?? 'localhost';
  const port = Number(parameters.get('port') ?? url.port ?? protocol.port);
  if (!Number.isInteger(port) || port < 1 || port > 65_535) {
    throw new ConfigError("the database's port must be a number from 1 to 65535.");
  }
  const user = parameters.get('user') ?? url.user;
  const account = user === undefined ? '' : `${user}@`;
  const place = isSocketPath(host)
    ? `/${database ?? ''}?host=${host}`
    : `${host.includes(':') ? `[${host}]` : host}:${port}/${database ?? ''}`;
  const ambientMode = protocol.modeVariable && process.env[protocol.modeVariable];
  return {
    kind: 'server',
    label: `${config.dialect}://${account}${place}`,
    host,
    port,
    user,
    password: parameters.get('password') ?? url.password,
    database,
    tls: isSocketPath(host) ? { mode: 'disable' } : resolveTls(config, parameters, ambientMode),
    connectTimeout: 1000 * Math.min(Number(parameters.get('connecttimeout')) || CONNECT_TIMEOUT_SECONDS, 3600),
    options: parameters.get('options'),
  };
}

function assertAgrees({ dialect, schema = 'public' }: Config, { scheme, parameters }: DatabaseUrl): void {
  const { schemes } = PROTOCOLS[dialect];
  if (!schemes.includes(scheme)) {
    throw new ConfigError(`the database URL starts with ${scheme}://, but the dialect is "${dialect}".`, {
      hint: `Give a URL that starts with ${dialect}://, or correct "dialect" in the config.`,
    });
  }
  if ((parameters.get('schema') ?? schema) !== schema) {
    throw new ConfigError('the "schema" parameter of the database URL differs from "schema" in the config.', {
      hint: 'Migrations are generated without the URL, so name the schema in the config.',
    });
  }
}
