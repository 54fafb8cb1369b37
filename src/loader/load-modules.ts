import { ModuleLoader, type LoaderOptions } from './run/module-loader';
import type { Namespace } from './run/namespace';

export { ModuleError } from './module-error';
export type { LoaderOptions } from './run/module-loader';

/**
 * Runs users' TypeScript or JavaScript files, given by absolute path, and returns the exports of each. Every call reads
 * and runs the project's files afresh. A file that does not load throws a `ModuleError` with its file and line.
 */
export async function loadModules(files: readonly string[], options: LoaderOptions): Promise<Namespace[]> {
  const loader = await ModuleLoader.create(options);
  loader.prepare(files);
  const namespaces: Namespace[] = [];
  for (const file of files) namespaces.push(await loader.import(file));
  return namespaces;
}
