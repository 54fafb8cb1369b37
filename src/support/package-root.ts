import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** A path inside the installed orm-cli, whether this runs from dist/ or from src/. */
export function packagePath(...parts: string[]): string {
  let folder = import.meta.dirname;
  while (!existsSync(join(folder, 'package.json')) && folder !== dirname(folder)) folder = dirname(folder);
  return join(folder, ...parts);
}
