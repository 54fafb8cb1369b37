import type { DatabaseError } from '../../../support/errors';
import type { Connection } from '../connection/connection';
import type { DatabaseConfig } from '../connection/database-config';

/** Something in a database that has a DROP statement of its own. */
export interface Content {
  /** As DROP takes it, in lower case: `table`, `materialized view`. */
  readonly type: string;
  /** As DROP takes it. */
  readonly identity: string;
  /** Absent in the default schema, and for what is in none. */
  readonly schema?: string;
  readonly name: string;
  /** `own`: this account could have made it. `installed`: it is an administrator's, unless a migration made it. */
  readonly origin: 'own' | 'installed';
  /** Whether this account may drop it and make it again. */
  readonly replaceable: boolean;
}

/** What it takes to make a development database, and to empty it with an account that may not drop it. */
export interface Contents {
  /** Whether a connection failed because the server has no such database. */
  isAbsent(error: DatabaseError): boolean;
  /** A database that every server has, to create others from. */
  readonly lobby: string;
  list(connection: Connection, config: DatabaseConfig): Promise<Content[]>;
  /**
   * Runs the `first` statements, and drops the objects. Where that would take a part of something else with it, nothing
   * is done, unless the part `comesBack`.
   */
  drop(
    connection: Connection,
    objects: readonly Content[],
    options: { readonly first: readonly string[]; readonly comesBack: (name: string) => boolean },
  ): Promise<void>;
}
