import type { DialectName } from '../dialects/registry';
import type { ConnectionSettings, SslSettings } from '../dialects/shared/connection/database-config';

/** A number of milliseconds, or a text with a unit: `"500ms"`, `"3s"`, `"10min"`, `"1h"`. */
export type Duration = number | string;

/** A config as it is written: in `orm.config.json`, as the default export of `orm.config.ts`, or inline. */
export interface OrmConfig {
  readonly dialect: DialectName;
  /** `${NAME}` reads the environment, then `.env`, when a command connects. */
  readonly url?: string;
  /** In place of `url`. */
  readonly connection?: ConnectionSettings;
  readonly ssl?: boolean | SslSettings;
  /** Glob patterns. Default: every `.ts` file under `entities`. */
  readonly entities?: string | readonly string[];
  /** A folder. Default: `migrations`. */
  readonly migrations?: string;
  /** Default: `orm_migrations`. */
  readonly migrationTable?: string;
  /** A module whose default export fills a development database. It gets the `db` of `m.run`. */
  readonly seed?: string;
  /** The default schema, on PostgreSQL. */
  readonly schema?: string;
  /** How long DDL waits for a busy table before it backs off. Default: 3 seconds. */
  readonly lockTimeout?: Duration;
  /** How long a run waits for another one to end. Default: 10 minutes. */
  readonly waitTimeout?: Duration;
  /** Generates every migration as `--online` does. */
  readonly online?: boolean;
  /** Patterns of objects that are not ours to manage. */
  readonly ignore?: string | readonly string[];
  /** The roles whose privileges are exactly those that the entities declare, on PostgreSQL. `PUBLIC` may be one. */
  readonly roles?: readonly string[];
  /** `false` leaves out the foreign keys of libraries that create none themselves. */
  readonly foreignKeys?: boolean;
  /** Takes the entities and the naming strategy from a TypeORM data source file. */
  readonly typeorm?: { readonly dataSource: string };
}
