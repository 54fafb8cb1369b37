import { existsSync } from 'node:fs';
import { ConfigError } from '../../../support/errors';
import {
  addressesOf,
  connectTimeoutOf,
  labelOf,
  listOf,
  LOCALHOST,
  loginName,
  type Address,
  type Server,
  type ServerRequest,
} from '../../shared/connection/server';
import { readPasswordFile } from './libpq-files';
import { libpqKeywords, type LibpqKeywords } from './libpq-keywords';
import { securityOf, type Security } from './libpq-security';

const SESSION_KINDS = ['any', 'read-write', 'read-only', 'primary', 'standby', 'prefer-standby'] as const;

export type SessionKind = Exclude<(typeof SESSION_KINDS)[number], 'prefer-standby'>;

export interface PostgresServer extends Server, Security {
  /** What the certificate must name. It differs from `host` where `hostaddr` is given. */
  readonly name: string;
  /** A server of another kind is passed over. */
  readonly wanted: SessionKind;
  /** Command-line options for the session. */
  readonly options?: string;
  /** Settings that go into the start-up message by themselves, which a pooler understands. */
  readonly startup: Readonly<Record<string, string>>;
  /** In milliseconds of silence. Absent for no keep-alive. */
  readonly keepAliveAfter?: number;
}

type NamedAddress = Address & Pick<PostgresServer, 'name'>;

const PORT = 5432;
const KEEP_ALIVE_SECONDS = 30;
const SOCKET_FOLDERS = ['/var/run/postgresql', '/tmp'];

/** Reads a URL, its service and the environment as libpq does. */
export function postgresServers(request: ServerRequest): PostgresServer[] {
  const { config, environment, warn } = request;
  const keywords = libpqKeywords(request);
  const user = keywords.get('user') ?? loginName(environment);
  if (user === undefined) throw new ConfigError('the database URL names no user.', { hint: 'Add one, or set PGUSER.' });
  const own = keywords.get('dbname') ?? user;
  const database = request.database ?? own;
  const password = keywords.get('password');
  const saved = password === undefined ? readPasswordFile(keywords.get('passfile'), environment, warn) : undefined;
  const shared = { user, database, ...sessionOf(keywords, request) };
  const servers = addresses(keywords).map((address) => {
    const names = SOCKET_FOLDERS.includes(address.name) ? [LOCALHOST, address.name] : [address.name];
    // No file can foresee the name of a scratch database.
    const found = [database, own].flatMap((each) =>
      names.map((name) => saved?.(name, String(address.port), each, user)),
    );
    return {
      ...shared,
      ...address,
      ...securityOf(address.host, keywords, request),
      label: labelOf(config, address, keywords.get('user'), database),
      password: password ?? found.find(Boolean),
    };
  });
  const kind = keywords.oneOf('target_session_attrs', SESSION_KINDS) ?? 'any';
  const passes: SessionKind[] = kind === 'prefer-standby' ? ['standby', 'any'] : [kind];
  return passes.flatMap((wanted) => servers.map((server) => ({ ...server, wanted })));
}

function addresses(keywords: LibpqKeywords): NamedAddress[] {
  const socket = keywords.get('socketPath') ?? keywords.get('socket');
  const [host, numeric] = socket === undefined ? [keywords.get('host'), keywords.get('hostaddr')] : [socket];
  const [names, numbers] = [listOf(host), listOf(numeric)];
  if (host !== undefined && numeric !== undefined && names.length !== numbers.length) {
    throw new ConfigError(`${keywords.describe('hostaddr')} must have one address for each host.`);
  }
  const hosts = numeric === undefined ? names : numbers.map((number, index) => number || (names[index] ?? ''));
  return addressesOf(hosts, keywords.get('port'), PORT).flatMap((address, index) => {
    if (!hosts[index]) return local(address.port);
    const [, folder = address.host, port = address.port] = /^(\/.*)\/\.s\.PGSQL\.(\d+)$/.exec(address.host) ?? [];
    return { host: folder, port: Number(port), name: (numeric && names[index]) || folder };
  });
}

/** With no host, psql takes the socket and node-postgres takes TCP. A URL may have been written for either. */
function local(port: number): NamedAddress[] {
  const folder = SOCKET_FOLDERS.find((each) => existsSync(`${each}/.s.PGSQL.${port}`));
  const tcp = { host: LOCALHOST, name: LOCALHOST, port };
  return folder === undefined
    ? [tcp]
    : [
        { ...tcp, tentative: true },
        { host: folder, name: folder, port },
      ];
}

function sessionOf(
  keywords: LibpqKeywords,
  request: ServerRequest,
): Pick<PostgresServer, 'options' | 'startup' | 'connectTimeout' | 'keepAliveAfter'> {
  const { PGTZ: TimeZone, PGDATESTYLE: DateStyle, PGGEQO: geqo } = request.environment;
  const settings = Object.entries({ TimeZone, DateStyle, geqo }).filter(
    ([, value]) => value && !/^default$/i.test(value),
  );
  const idle = Number(keywords.get('keepalives_idle'));
  return {
    options: keywords.get('options'),
    startup: {
      application_name: keywords.get('application_name') ?? keywords.get('fallback_application_name') ?? 'orm-cli',
      ...Object.fromEntries(settings),
    },
    connectTimeout: connectTimeoutOf(keywords, request),
    keepAliveAfter: keywords.get('keepalives') === '0' ? undefined : 1000 * (idle > 0 ? idle : KEEP_ALIVE_SECONDS),
  };
}
