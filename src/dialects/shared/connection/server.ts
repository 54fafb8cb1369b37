import { userInfo } from 'node:os';
import type { Variables } from '../../../support/environment';
import { ConfigError } from '../../../support/errors';
import type { DatabaseConfig } from './database-config';
import type { Keywords } from './keywords';
import type { Tls } from './tls';
import type { DatabaseUrl } from './url';

export interface Address {
  /** A name, an address, or the path of a Unix socket. */
  readonly host: string;
  readonly port: number;
  /** Whether the next is tried even after this one has refused the login. */
  readonly tentative?: boolean;
}

/** One place to connect to, and how. */
export interface Server extends Address {
  /** Holds no password. */
  readonly label: string;
  readonly user?: string;
  readonly password?: string;
  readonly database?: string;
  readonly tls: Tls;
  /** In milliseconds. */
  readonly connectTimeout: number;
}

export interface ServerRequest {
  readonly config: DatabaseConfig;
  readonly url: DatabaseUrl;
  /** In place of the URL's. */
  readonly database?: string;
  readonly environment: Variables;
  readonly warn: (message: string) => void;
}

export const LOCALHOST = 'localhost';

const USUAL_TIMEOUT_SECONDS = 10;
const LONGEST_TIMEOUT_SECONDS = 3600;

export function isSocketPath(host: string): boolean {
  return host.startsWith('/');
}

/** Pairs lists of hosts and ports. One port serves all the hosts, and an empty item is the default. */
export function addressesOf(hosts: readonly string[], portList: string | undefined, usualPort: number): Address[] {
  const ports = listOf(portList);
  if (ports.length > 1 && ports.length !== hosts.length) {
    throw new ConfigError(
      `the database has ${ports.length} ports for ${hosts.length} host${hosts.length > 1 ? 's' : ''}.`,
      {
        hint: 'Give one port, or one for each host.',
      },
    );
  }
  return hosts.map((host, index) => {
    const port = Number((ports[index] ?? ports[0]) || usualPort);
    if (Number.isInteger(port) && port >= 1 && port <= 65_535) return { host: host || LOCALHOST, port };
    throw new ConfigError("the database's port must be a number from 1 to 65535.");
  });
}

export function listOf(text = ''): string[] {
  return text.split(',').map((item) => item.trim());
}

export function labelOf({ dialect }: DatabaseConfig, { host, port }: Address, user?: string, database = ''): string {
  const place = isSocketPath(host)
    ? `/${database}?host=${host}`
    : `${host.includes(':') ? `[${host}]` : host}:${port}/${database}`;
  return `${dialect.name}://${user === undefined ? '' : `${user}@`}${place}`;
}

export function connectTimeoutOf(keywords: Keywords<'connect_timeout'>, { warn }: ServerRequest): number {
  const seconds = Number(keywords.get('connect_timeout') ?? USUAL_TIMEOUT_SECONDS);
  if (!Number.isNaN(seconds)) return 1000 * Math.min(seconds > 0 ? seconds : Infinity, LONGEST_TIMEOUT_SECONDS);
  warn(`${keywords.describe('connect_timeout')} is no number of seconds, and has no effect.`);
  return 1000 * USUAL_TIMEOUT_SECONDS;
}

export function loginName(environment: Variables): string | undefined {
  try {
    return environment.USER || userInfo().username;
  } catch {
    // A container may run under an id that has no name.
    return undefined;
  }
}
