import type { Config } from '../config/config';
import type { Connection } from './connection';
import type { DialectName } from './dialect';
import { MYSQL_SCRATCH } from './mysql/scratch';
import { POSTGRES_SCRATCH } from './postgres/scratch';

/** Makes and removes what a replay runs in. */
export interface ScratchRules {
  /** Whether the engine can also run in this process. */
  readonly embeddable: boolean;
  /** Creates an empty database beside the connection's, with the same defaults for text. */
  create(connection: Connection, name: string): Promise<void>;
  /** Resolves to what makes names resolve in a scratch session as they do in this one. */
  likeness(connection: Connection, config: Config): Promise<(scratch: Connection) => Promise<void>>;
  drop(connection: Connection, name: string): Promise<void>;
  /** Readies an empty database, and resolves to what makes it empty again, whatever it then holds. */
  occupy(connection: Connection, schema: string | undefined): Promise<(connection: Connection) => Promise<void>>;
}

const RULES: Record<DialectName, ScratchRules> = {
  postgres: POSTGRES_SCRATCH,
  mysql: MYSQL_SCRATCH,
  mariadb: MYSQL_SCRATCH,
};

export function scratchRulesFor(dialect: DialectName): ScratchRules {
  return RULES[dialect];
}
