import type { Connection } from './connection';
import type { DialectName } from './dialect';

/** What it takes to build the like of a database that others have built. */
export interface Adoption {
  /** The collation that tables inherit here, where they would get another in a new database on the same server. */
  inheritedCollation(connection: Connection): Promise<string | undefined>;
  /** Statements that add a foreign key, made to work though the server would refuse that key by itself. */
  forcingForeignKey(statements: readonly string[]): readonly string[];
}

const POSTGRES: Adoption = {
  inheritedCollation: async () => undefined,
  forcingForeignKey: (statements) => statements,
};

const MYSQL: Adoption = {
  async inheritedCollation(connection) {
    const [row] = await connection.query<{ own: string; usual: string }>(
      'SELECT @@collation_database AS own, @@collation_server AS usual',
    );
    return row?.own === row?.usual ? undefined : row?.own;
  },
  // Dumps are loaded like this, so a key may refer to a table that is not there.
  forcingForeignKey: (statements) => ['SET foreign_key_checks = 0', ...statements, 'SET foreign_key_checks = 1'],
};

const ADOPTIONS: Record<DialectName, Adoption> = { postgres: POSTGRES, mysql: MYSQL, mariadb: MYSQL };

export function adoptionFor(dialect: DialectName): Adoption {
  return ADOPTIONS[dialect];
}
