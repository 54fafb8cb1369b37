import type { Config } from '../../config/config';
import { checksumOf } from './checksum';
import { listMigrationFiles, type MigrationFile } from './list-files';
import { selfContainedHash } from './source-hash';
import type { LoadedMigration } from './step';

/** Runs the files, by default all of them, and lists their steps. No database is needed. */
export async function loadMigrations(
  config: Config,
  files: readonly MigrationFile[] = listMigrationFiles(config.migrations),
): Promise<LoadedMigration[]> {
  if (files.length === 0) return [];
  const [{ loadModules }, { listSteps }, { withExplanations }] = await Promise.all([
    import('../../loader/load-modules'),
    import('./list-steps'),
    import('./explain-hazards'),
  ]);
  // Read first: a file that is saved meanwhile then fails to match its hash, instead of hiding behind it.
  const hashes = files.map(({ file }) => selfContainedHash(file));
  const modules = await loadModules(
    files.map(({ file }) => file),
    { root: config.root },
  );
  const { quoting } = config.dialect.capabilities;
  return files.map(({ id, file }, index) => {
    const steps = listSteps({ id, file }, modules[index] ?? {});
    const up = withExplanations({ id, file }, steps.up, quoting);
    return { id, file, ...steps, up, checksum: checksumOf(steps.up, quoting), sourceHash: hashes[index] };
  });
}
