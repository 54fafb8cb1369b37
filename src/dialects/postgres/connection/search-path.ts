import type { Connection } from '../../shared/connection/connection';
import type { DatabaseConfig } from '../../shared/connection/database-config';
import { quoteName, quoteNames, quoteText } from '../quote';

/** Where unqualified names are. */
export interface Home {
  /** Absent where the account has no schema to work in. */
  readonly schema?: string;
  /** That schema, and then the rest of the search path, as SET takes them. */
  readonly path: string;
  /** As `server_version_num`. */
  readonly version: number;
}

/** `public` stays on the path, since that is where a database's extensions usually are. */
export function searchPath(schema: string): string {
  return quoteNames([...new Set([schema, 'public'])]);
}

/**
 * The config's schema, else the one with our history, else the account's default. `accountPath` is for a session that
 * did not start with it.
 */
export async function findHome(
  connection: Connection,
  config: Pick<DatabaseConfig, 'schema' | 'migrationTable'>,
  accountPath = '',
): Promise<Home> {
  const [found] = await connection.query<{ schema: string | null; path: string; version: number }>(
    `SELECT current_setting('search_path') AS path, current_setting('server_version_num')::integer AS version, coalesce(
       (SELECT nspname FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
        WHERE c.oid = to_regclass(${quoteText(quoteName(config.migrationTable))})), current_schema()) AS schema`,
  );
  const schema = config.schema ?? found?.schema ?? undefined;
  const schemas = [schema ?? [], schemasOf(accountPath), schemasOf(found?.path ?? '')].flat();
  return { schema, path: quoteNames([...new Set(schemas)]) || "''", version: found?.version ?? 0 };
}

function schemasOf(path: string): string[] {
  return [...path.matchAll(/"((?:[^"]|"")*)"|[^,\s]+/g)]
    .map(([bare, quoted]) => quoted?.replaceAll('""', '"') ?? bare.replace(/[A-Z]/g, (letter) => letter.toLowerCase()))
    .filter((schema) => schema !== '');
}
