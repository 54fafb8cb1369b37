import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Config } from '../config/config';
import { listMigrationFiles } from '../migrations/files/list-files';
import { packagePath } from '../support/package-root';

/** The example entity of `init`, if nobody has edited or migrated it. It would keep the database from being adopted. */
export function untouchedExample({ root, migrations }: Config): string | undefined {
  const path = join(root, 'entities', 'user.ts');
  const isUntouched =
    existsSync(path) && readFileSync(path).equals(readFileSync(packagePath('migrations-templates/init/user.ts')));
  return isUntouched && listMigrationFiles(migrations).length === 0 ? path : undefined;
}
