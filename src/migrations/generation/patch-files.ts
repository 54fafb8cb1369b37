import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Config } from '../../config/config';
import { PATCH_FORMAT_VERSION, type NamedPatch } from '../../ingot/patch/patch';
import { parsePatch } from '../../ingot/patch/patch-text';
import type { PatchProblem } from '../../support/errors';
import { readTextFile } from '../../support/text-file';
import { compareIds, listMigrationFiles } from '../files/list-files';

export const PATCH_SUFFIX = '.ingot.json';

export interface StoredPatch extends NamedPatch {
  /** Absolute. */
  readonly file: string;
}

export interface PatchFiles {
  /** Those that can be read, oldest first. */
  readonly patches: readonly StoredPatch[];
  readonly problems: readonly PatchProblem[];
}

export function readPatchFiles({ migrations: folder, dialect }: Pick<Config, 'migrations' | 'dialect'>): PatchFiles {
  const migrations = new Set(listMigrationFiles(folder).map(({ id }) => id));
  const files = (existsSync(folder) ? readdirSync(folder) : [])
    .filter((name) => name.toLowerCase().endsWith(PATCH_SUFFIX) && !name.startsWith('.'))
    .map((name) => ({ id: name.slice(0, -PATCH_SUFFIX.length).normalize(), file: join(folder, name) }))
    .sort((left, right) => compareIds(left.id, right.id));

  const patches: StoredPatch[] = [];
  const problems: PatchProblem[] = [];
  for (const { id, file } of files) {
    const report = (code: PatchProblem['code'], fault: string, hint: string, line?: number): void => {
      problems.push({ code, message: `the patch of ${id} ${fault}.`, hint, migration: id, location: { file, line } });
    };
    if (!migrations.has(id))
      report('patch-orphaned', 'has no migration file', `Restore ${id}.migration.ts, or delete the patch too.`);
    const parsed = parsePatch(readTextFile(file));
    if (parsed.kind === 'tooNew') {
      const fault = `has format version ${parsed.formatVersion}, and this orm-cli reads up to ${PATCH_FORMAT_VERSION}`;
      report('patch-too-new', fault, 'Upgrade orm-cli.');
    } else if (parsed.kind === 'damaged') {
      const hint =
        'Restore it from version control. If it was never applied, you may delete its pair and generate it again.';
      report('patch-damaged', `is damaged: ${parsed.why}`, hint, parsed.line);
    } else if ((parsed.patch.dialect === 'postgres') !== (dialect === 'postgres')) {
      const hint = 'Set "dialect" back, or start another migrations folder for this one.';
      report('patch-damaged', `was generated for ${parsed.patch.dialect}, but the config says ${dialect}`, hint);
    } else {
      patches.push({ id, file, patch: parsed.patch });
    }
  }
  return { patches, problems };
}
