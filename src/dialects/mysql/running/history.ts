import type { Connection } from '../../shared/connection/connection';
import type { DatabaseConfig } from '../../shared/connection/database-config';
import type { HistoryTable, HistoryTables } from '../../shared/running/runtime';
import { quoteName } from '../quote';

const APPLIED = `id varchar(255) PRIMARY KEY, ordinal int NOT NULL UNIQUE, checksum char(64) NOT NULL, source_hash char(64),
  applied_at datetime(3) NOT NULL, format smallint NOT NULL`;

const JOURNAL = `id varchar(255) NOT NULL, step int NOT NULL, direction varchar(4) NOT NULL, state varchar(7) NOT NULL,
  statement longtext NOT NULL, checksum char(64) NOT NULL, fingerprint char(64), session_values longtext,
  format smallint NOT NULL, PRIMARY KEY (id, step)`;

const DEVELOPMENT = `id varchar(255) NOT NULL, checksum varchar(64) NOT NULL, source_hash varchar(64) NOT NULL,
  content longtext NOT NULL, PRIMARY KEY (id, checksum)`;

const OPTIONS = 'ENGINE = InnoDB ROW_FORMAT = DYNAMIC CHARSET = utf8mb4 COLLATE = utf8mb4_bin';

export async function findHistory(
  connection: Connection,
  config: DatabaseConfig,
  database: string,
): Promise<HistoryTables> {
  const table = async (bare: string, columns: string): Promise<HistoryTable> => {
    const name = `${quoteName(database)}.${quoteName(bare)}`;
    const found = await connection.query(
      'SELECT 1 FROM information_schema.tables WHERE table_schema = ? AND table_name = ?',
      [database, bare],
    );
    return { name, exists: found.length > 0, creation: `CREATE TABLE ${name} (${columns}) ${OPTIONS}` };
  };
  return {
    applied: await table(config.migrationTable, APPLIED),
    journal: await table(`${config.migrationTable}_journal`, JOURNAL),
    development: await table(`${config.migrationTable}_development`, DEVELOPMENT),
    database,
    now: 'UTC_TIMESTAMP(3)',
    appliedAt: `DATE_FORMAT(applied_at, '%Y-%m-%dT%H:%i:%sZ')`,
  };
}
