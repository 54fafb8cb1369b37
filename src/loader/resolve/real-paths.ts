import { readdirSync, realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { entryOf } from '../../support/collections';

/** Resolves symbolic links, asking the system once a folder rather than once a file. */
export class RealPaths {
  /** The real paths of a folder's plain files, by name. */
  private readonly folders = new Map<string, ReadonlyMap<string, string>>();

  of(file: string): string {
    const folder = dirname(file);
    return entryOf(this.folders, folder, () => plainFilesIn(folder)).get(basename(file)) ?? realpathSync.native(file);
  }
}

function plainFilesIn(folder: string): Map<string, string> {
  const prefix = join(realpathSync.native(folder), '/');
  const files = readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isFile());
  return new Map(files.map(({ name }) => [name, prefix + name]));
}
