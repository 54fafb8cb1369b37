import type { Connection } from '../connection/connection';
import type { DatabaseConfig } from '../connection/database-config';

/** Databases that are only there to be copied. */
export interface Templates {
  /** Resolves to false where there is no such template. */
  copy(connection: Connection, template: string, name: string): Promise<boolean>;
  /** Makes a finished database the template, at one stroke, and keeps every session out of it. */
  publish(connection: Connection, draft: string, template: string): Promise<void>;
}

/** Makes and removes what a replay or a test runs in. */
export interface ScratchRules {
  /** Where the engine can copy a database. */
  readonly templates?: Templates;
  /** The parameter of a URL that gives an application's driver the path of a socket. */
  readonly socketParameter: string;
  /** Creates an empty database beside the connection's, with the same defaults for text. */
  create(connection: Connection, name: string): Promise<void>;
  /** Resolves to what makes names resolve in a scratch session as they do in this one. */
  likeness(connection: Connection, config: DatabaseConfig): Promise<(scratch: Connection) => Promise<void>>;
  drop(connection: Connection, name: string): Promise<void>;
  /** The databases whose names start so. */
  list(connection: Connection, prefix: string): Promise<string[]>;
  /** Readies an empty database, and resolves to what makes it empty again, whatever it then holds. */
  occupy(connection: Connection, config: DatabaseConfig): Promise<(connection: Connection) => Promise<void>>;
}
