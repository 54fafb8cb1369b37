import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

const SCHEMA = 'node_modules/orm-cli/orm.config.schema.json';

/** The config's `$schema`. A workspace installs its packages in a folder above. */
export function schemaPathFrom(root: string): string {
  for (let folder = root, way = ''; ; folder = dirname(folder), way += '../') {
    if (existsSync(join(folder, SCHEMA))) return (way || './') + SCHEMA;
    if (folder === dirname(folder)) return `./${SCHEMA}`;
  }
}
