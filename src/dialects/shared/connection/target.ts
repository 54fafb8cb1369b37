import { resolve } from 'node:path';
import { expandVariables, type Variables } from '../../../support/environment';
import { ConfigError, type Problem } from '../../../support/errors';
import type { DatabaseConfig, ConnectionSettings } from './database-config';
import { isSocketPath, LOCALHOST, type Server, type ServerRequest } from './server';
import { parseDatabaseUrl, withDatabase, type DatabaseUrl } from './url';

export type DatabaseTarget<Each extends Server = Server> = ServerTarget<Each> | EmbeddedTarget;

export interface ServerTarget<Each extends Server> {
  readonly kind: 'server';
  /** In the order in which to try them. */
  readonly servers: readonly Each[];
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

/** Where the config points, with its variables read. `database` names another one on the same server. */
export type TargetOf<Each extends Server = Server> = (
  config: DatabaseConfig,
  database?: string,
  environment?: Variables,
) => DatabaseTarget<Each>;

/** `serversOf` reads a URL as the engine's own client does. */
export function resolveTarget<Each extends Server>(serversOf: (request: ServerRequest) => Each[]): TargetOf<Each> {
  return (config, database, environment = process.env) => {
    const text = config.url === undefined ? undefined : expandVariables(config.url, config).trim();
    if (text === '') throw new ConfigError(`the database URL is empty: "url" is ${JSON.stringify(config.url)}.`);
    if (text?.startsWith(EMBEDDED)) return embeddedTarget(config, text);
    const url = text === undefined ? fromSettings(config, config.connection) : parseDatabaseUrl(text);
    assertAgrees(config, url);
    const warnings: Problem[] = [];
    const request = { config, url, database, environment, warn: (message: string) => void warnings.push({ message }) };
    return { kind: 'server', servers: serversOf(request), warnings };
  };
}

/** The URL of another database on the configured server. `socketParameter` is how the engine's drivers take a socket. */
export function siblingUrl(config: DatabaseConfig, database: string, socketParameter: string): string {
  if (config.url !== undefined) return withDatabase(expandVariables(config.url, config).trim(), database);
  const { scheme, host = LOCALHOST, port, user = '', password } = fromSettings(config, config.connection);
  const account = [user, password ?? []].flat().map(encodeURIComponent).join(':');
  const name = isSocketPath(host) ? LOCALHOST : host.includes(':') ? `[${host}]` : host;
  const query = isSocketPath(host) ? `?${socketParameter}=${encodeURIComponent(host)}` : '';
  return withDatabase(`${scheme}://${account && `${account}@`}${name}${port ? `:${port}` : ''}/${query}`, database);
}

function embeddedTarget({ dialect, root }: DatabaseConfig, url: string): EmbeddedTarget {
  if (!dialect.capabilities.embeddable) {
    throw new ConfigError(`the embedded database is PostgreSQL, but the dialect is "${dialect.name}".`, {
      hint: `Give the URL of a server: ${dialect.sampleUrl}.`,
    });
  }
  if (url === IN_MEMORY_URL) return { kind: 'embedded', label: url };
  const folder = url.slice(EMBEDDED.length);
  if (folder === '') throw new ConfigError('the URL "embedded:" names no folder.', { hint: 'Write embedded:.orm/db.' });
  return { kind: 'embedded', label: url, folder: resolve(root, folder) };
}

function fromSettings(config: DatabaseConfig, settings: ConnectionSettings | undefined): DatabaseUrl {
  if (settings === undefined) {
    throw new ConfigError('the config names no database.', { hint: 'Set "url" or "connection" in it, or pass --url.' });
  }
  const read = (value: string | number | undefined): string | undefined =>
    value === undefined ? undefined : expandVariables(String(value), config) || undefined;
  const database = read(settings.database);
  if (database === undefined) throw new ConfigError('"connection.database" is empty.');
  return {
    scheme: config.dialect.name,
    host: read(settings.host),
    port: read(settings.port),
    user: read(settings.user),
    password: read(settings.password),
    database,
    parameters: [],
  };
}

function assertAgrees({ dialect, schema = 'public' }: DatabaseConfig, { scheme, parameters }: DatabaseUrl): void {
  if (!dialect.schemes.includes(scheme)) {
    throw new ConfigError(`the database URL starts with ${scheme}://, but the dialect is "${dialect.name}".`, {
      hint: `Give a URL that starts with ${dialect.name}://, or correct "dialect" in the config.`,
    });
  }
  if (parameters.some(({ key, value }) => key === 'schema' && value !== schema)) {
    throw new ConfigError('the "schema" parameter of the database URL differs from "schema" in the config.', {
      hint: 'Migrations are generated without the URL, so name the schema in the config.',
    });
  }
}
