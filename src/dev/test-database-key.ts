import type { Config } from '../config/config';
import { sha256 } from '../migrations/files/checksum';
import { listMigrationFiles, type MigrationFile } from '../migrations/files/list-files';
import { loadMigrations } from '../migrations/files/load-migrations';
import { selfContainedHash, sourceHashOf } from '../migrations/files/source-hash';
import { MigrationError } from '../support/errors';
import { packagePath } from '../support/package-root';

/** What lets code depend on more than the files that it imports. A match in SQL or a comment only costs time. */
const READS_OUTSIDE = /\b(?:process|require|fetch|globalThis|__dirname|fs|child_process)\b|\bimport\s*[(.]/;

/** The migrations that a template can hold: all before the first whose effect the project's sources do not decide. */
export interface TemplateKey {
  readonly hash: string;
  /** The id of the last of them. */
  readonly last: string;
  /** Whether no migration is left for each copy to run. */
  readonly isComplete: boolean;
}

export async function templateKey(config: Config): Promise<TemplateKey | undefined> {
  const files = listMigrationFiles(config.migrations);
  const held: [id: string, fingerprint: string][] = [];
  for (const file of files) {
    const fingerprint = selfContainedHash(file.file) ?? (await fingerprintOf(file, config));
    if (fingerprint === undefined) break;
    held.push([file.id, fingerprint]);
  }
  const [last] = held.at(-1) ?? [];
  const release = sourceHashOf(packagePath('package.json'));
  const hash = sha256(JSON.stringify([release, config.schema, config.migrationTable, held])).slice(0, 16);
  return last === undefined ? undefined : { hash, last, isComplete: held.length === files.length };
}

/** A file that was saved while the template was built may be in it, under the key of its former text. */
export async function assertStillKey(config: Config, { hash }: TemplateKey): Promise<void> {
  if ((await templateKey(config))?.hash === hash) return;
  throw new MigrationError('the migrations changed while the test database was being built.', {
    hint: 'Run the tests again. If nothing was edited, a step has a text that differs from run to run: make it constant.',
  });
}

async function fingerprintOf(file: MigrationFile, config: Config): Promise<string | undefined> {
  const [migration] = await loadMigrations(config, [file]);
  const listed = `${sourceHashOf(file.file)} ${migration?.checksum}`;
  if (migration?.up.every((step) => 'sql' in step)) return listed;
  // A checksum covers only the label of a step that is code.
  const sources: string[] = [];
  const rewrite = (source: string): string => {
    sources.push(source);
    return source;
  };
  await (await import('../loader/load-modules')).loadModules([file.file], { root: config.root, rewrite });
  return sources.some((source) => READS_OUTSIDE.test(source)) ? undefined : sha256(JSON.stringify([listed, sources]));
}
