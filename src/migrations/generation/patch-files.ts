import type { Config } from '../../config/config';
import { findDialect } from '../../dialects/registry';
import { PATCH_FORMAT_VERSION } from '../../ingot/patch/format';
import type { NamedPatch } from '../../ingot/patch/patch';
import type { PatchProblem } from '../../support/errors';
import { listMigrationFiles } from '../files/list-files';
import { listPatchFiles, orphanedPatches } from '../files/list-patches';
import { readPatch } from '../files/read-patch';
import { lostPatches } from './lost-patches';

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
  const patches: StoredPatch[] = [];
  const problems: PatchProblem[] = [];
  for (const { id, file } of listPatchFiles(folder)) {
    const report = (code: PatchProblem['code'], fault: string, hint: string, line?: number): void => {
      problems.push({ code, message: `the patch of ${id} ${fault}.`, hint, migration: id, location: { file, line } });
    };
    const parsed = readPatch(file);
    if (parsed.kind === 'tooNew') {
      const fault = `has format version ${parsed.formatVersion}, and this orm-cli reads up to ${PATCH_FORMAT_VERSION}`;
      report('patch-too-new', fault, 'Upgrade orm-cli.');
    } else if (parsed.kind === 'damaged') {
      const hint =
        'Restore it from version control. If it was never applied, you may delete its pair and generate it again.';
      report('patch-damaged', `is damaged: ${parsed.why}`, hint, parsed.line);
    } else if (findDialect(parsed.patch.dialect)?.family !== dialect.family) {
      const hint = 'Set "dialect" back, or start another migrations folder for this one.';
      report('patch-damaged', `was generated for ${parsed.patch.dialect}, but the config says ${dialect.name}`, hint);
    } else {
      patches.push({ id, file, patch: parsed.patch });
    }
  }
  return {
    patches,
    problems: [...problems, ...orphanedPatches(folder, listMigrationFiles(folder)), ...lostPatches(folder, patches)],
  };
}
