import type { Connection } from '../connection/connection';
import type { CatalogConfig, RawCatalog } from './catalog';
import type { Contents } from './contents';
import type { Normaliser } from './normaliser';
import type { ScratchRules } from './scratch';

/** What it takes to look into a database, and to build its like. */
export interface Inspector {
  /** The whole database, with the history tables and all else that is not ours. */
  read(connection: Connection, config: CatalogConfig): Promise<RawCatalog>;
  normaliser(connection: Connection): Promise<Normaliser>;
  readonly scratch: ScratchRules;
  readonly contents: Contents;
  /** The collation that tables inherit here, where they would get another in a new database on the same server. */
  inheritedCollation(connection: Connection): Promise<string | undefined>;
  /** Statements that add a foreign key, made to work though the server would refuse that key by itself. */
  forcingForeignKey(statements: readonly string[]): readonly string[];
}
