import type { Problem } from '../../../support/errors';
import type { Dialect } from '../../dialect';

/** The part of a checked config that says where the database is, and how to work in it. `${NAME}` is still unread. */
export interface DatabaseConfig {
  /** The folder of the config file. Relative paths start here. */
  readonly root: string;
  /** `.env.NAME` is read before `.env`. No setting: the caller names it. */
  readonly env?: string;
  readonly dialect: Dialect;
  readonly url?: string;
  readonly connection?: ConnectionSettings;
  /** Another database of the server to work in, leaving the configured one alone. No setting: the caller adds it. */
  readonly sibling?: string;
  readonly ssl?: boolean | SslSettings;
  readonly migrationTable: string;
  /** The default schema, on PostgreSQL. */
  readonly schema?: string;
  /** How long DDL waits for a table, in milliseconds. */
  readonly lockTimeout: number;
  /** How long a run waits for another one to end, in milliseconds. */
  readonly waitTimeout: number;
  /** Patterns of objects that are not ours to manage. */
  readonly ignore: readonly string[];
  /** The roles whose privileges are ours to manage. */
  readonly roles?: readonly string[];
  /** Hears, at each connection, of what in the URL has no effect. No setting: the caller adds it. */
  readonly onConnectionWarning?: (warning: Problem) => void;
}

export interface ConnectionSettings {
  /** A name, an address, or the path of a Unix socket. */
  readonly host?: string;
  readonly port?: number | string;
  readonly user?: string;
  readonly password?: string;
  readonly database: string;
}

export interface SslSettings {
  /** As psql means it. */
  readonly mode?: 'disable' | 'allow' | 'prefer' | 'require' | 'verify-ca' | 'verify-full';
  /** Paths of PEM files. */
  readonly ca?: string;
  readonly cert?: string;
  readonly key?: string;
}
