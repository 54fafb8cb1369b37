import type { Config } from '../../config/config';
import { findMigrations } from '../typeorm/reconcile';
import { checksumOf } from './checksum';
import { hasOlderName, mayBeTypeOrm, type MigrationFile } from './list-files';
import { selfContainedHash } from './source-hash';
import type { ListedSteps, LoadedMigration } from './step';

/** Runs the files, by default all of them, and lists their steps. No database is needed. */
export async function loadMigrations(config: Config, given?: readonly MigrationFile[]): Promise<LoadedMigration[]> {
  const files = given ?? (await findMigrations(config));
  if (files.length === 0) return [];
  const { withExplanations } = await import('./explain-hazards');
  // Read first: a file that is saved meanwhile then fails to match its hash, instead of hiding behind it.
  const hashes = files.map(({ file }) => selfContainedHash(file));
  const older = new Set(files.filter(mayBeTypeOrm));
  const listed = new Map([
    ...(await listOlder(config, [...older])),
    ...(await listOurs(
      config,
      files.filter((file) => !older.has(file)),
    )),
  ]);
  const { quoting } = config.dialect.capabilities;
  return files.map(({ id, file }, index) => {
    const steps = listed.get(id) as ListedSteps;
    const up = withExplanations({ id, file }, steps.up, quoting);
    return { id, file, ...steps, up, checksum: checksumOf(steps.up, quoting), sourceHash: hashes[index] };
  });
}

async function listOurs({ root }: Config, files: readonly MigrationFile[]): Promise<[string, ListedSteps][]> {
  if (files.length === 0) return [];
  const [{ loadModules }, { listSteps }] = await Promise.all([
    import('../../loader/load-modules'),
    import('./list-steps'),
  ]);
  const modules = await loadModules(
    files.map(({ file }) => file),
    { root },
  );
  return files.map((file, index) => [file.id, listSteps(file, modules[index] ?? {})]);
}

async function listOlder(config: Config, files: readonly MigrationFile[]): Promise<[string, ListedSteps][]> {
  if (files.length === 0) return [];
  const [{ identify }, { typeOrmSteps }, { listSteps }] = await Promise.all([
    import('../typeorm/classes'),
    import('../typeorm/steps'),
    import('./list-steps'),
  ]);
  return (await identify(config, files)).map((file) => {
    const { classes, exports } = file.typeorm;
    const isOurs = !file.isCandidate && !hasOlderName(file.file) && typeof exports.default === 'function';
    return [file.id, classes.length > 0 && !isOurs ? typeOrmSteps(file) : listSteps(file, exports)];
  });
}
