import type { Connection } from '../connection/connection';
import type { DatabaseConfig } from '../connection/database-config';

/** Makes and removes what a replay runs in. */
export interface ScratchRules {
  /** Creates an empty database beside the connection's, with the same defaults for text. */
  create(connection: Connection, name: string): Promise<void>;
  /** Resolves to what makes names resolve in a scratch session as they do in this one. */
  likeness(connection: Connection, config: DatabaseConfig): Promise<(scratch: Connection) => Promise<void>>;
  drop(connection: Connection, name: string): Promise<void>;
  /** Readies an empty database, and resolves to what makes it empty again, whatever it then holds. */
  occupy(connection: Connection, schema: string | undefined): Promise<(connection: Connection) => Promise<void>>;
}
