import { existsSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';

const root = join(import.meta.dirname, '..');

/** tsc declares every source file. Users need only the declarations that the package's entries reach. */
export function pruneTypes() {
  const { exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const reached = new Set(Object.values(exports).flatMap(({ types }) => (types ? [join(root, types)] : [])));
  for (const file of reached) {
    if (!existsSync(file)) continue;
    for (const [, specifier] of readFileSync(file, 'utf8').matchAll(/(?:from |import ?\(?)['"](\.[^'"]*)['"]/g)) {
      const path = join(dirname(file), specifier);
      reached.add(existsSync(`${path}.d.ts`) ? `${path}.d.ts` : join(path, 'index.d.ts'));
    }
  }
  keepOnly(reached, join(root, 'dist/types'));
}

function keepOnly(files, folder) {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) keepOnly(files, path);
    const needed = entry.isDirectory() ? readdirSync(path).length > 0 : files.has(path);
    if (!needed) rmSync(path, { recursive: true });
  }
}
