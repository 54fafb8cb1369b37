import type { DatabaseConfig } from '../dialects/shared/connection/database-config';

/** A checked config with its defaults filled in. */
export interface Config extends DatabaseConfig {
  /** Glob patterns. */
  readonly entities: readonly string[];
  /** Absolute. */
  readonly migrations: string;
  /** The path of a module, from `root`. */
  readonly seed?: string;
  readonly online: boolean;
  /** Whether relations of libraries that create no foreign keys themselves get them. */
  readonly foreignKeys: boolean;
  readonly typeorm?: { readonly dataSource: string };
}
