import type { Config } from '../config/config';
import { isTypeormHistory } from '../dialects/shared/catalog/managed-part';
import type { Connection } from '../dialects/shared/connection/connection';
import type { QualifiedName } from '../ingot/ingot';
import type { MigrationFile } from '../migrations/files/list-files';
import { readTextFile } from '../support/text-file';
import type { Finding } from './finding';

const TIMESTAMP = /(?<!\d)\d{13}(?!\d)/g;

/** TypeORM's migrations that its own history lacks. One that only changes rows leaves no other sign of that. */
export async function unrunByTypeorm(
  connection: Connection,
  config: Config,
  all: readonly MigrationFile[],
): Promise<Finding[]> {
  const files = all.filter(({ id }) => /^\d{13}-/.test(id));
  if (files.length === 0) return [];
  const run = new Set<string>();
  const { ingot } = await (await config.dialect.inspector()).read(connection, config);
  for (const table of ingot.tables.filter(isTypeormHistory)) {
    const rows = await connection.query<{ timestamp: unknown }>(`SELECT * FROM ${quoted(table, config)}`);
    for (const { timestamp } of rows) run.add(String(timestamp));
  }
  // TypeORM takes the timestamp from the name of the class, which need not be that of the file.
  const unrun = files.filter(
    ({ id, file }) => !`${id} ${readTextFile(file)}`.match(TIMESTAMP)?.some((time) => run.has(time)),
  );
  // A history that has none of them says nothing: `synchronize` or a dump built the database.
  if (unrun.length === files.length) return [];
  return unrun.map(({ id, file }) => ({
    code: 'migration-pending',
    severity: 'error',
    message: `${id} is not in TypeORM's history, so it has not run here.`,
    hint: 'Run `typeorm migration:run` first, with `--fake` if its work is done.',
    migration: id,
    location: { file },
  }));
}

function quoted({ schema, name }: QualifiedName, { dialect }: Config): string {
  return [schema ?? [], name].flat().map(dialect.quoteName).join('.');
}
