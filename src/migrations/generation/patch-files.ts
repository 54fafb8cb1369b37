import { readFileSync } from 'node:fs';
import type { Config } from '../../config/config';
import { findDialect } from '../../dialects/registry';
import { PATCH_FORMAT_VERSION, type NamedPatch } from '../../ingot/patch/patch';
import { parsePatch, type ParsedPatch } from '../../ingot/patch/patch-text';
import { messageOf, OrmError, type PatchProblem } from '../../support/errors';
import { decodeText } from '../../support/text-file';
import { listMigrationFiles } from '../files/list-files';
import { listPatchFiles, orphanedPatches } from '../files/list-patches';

/** Some ten times the first patch of 2,000 tables. */
const MAX_MEBIBYTES = 64;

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
  return { patches, problems: [...problems, ...orphanedPatches(folder, listMigrationFiles(folder))] };
}

function readPatch(file: string): ParsedPatch {
  let text: string;
  try {
    const bytes = readFileSync(file);
    if (bytes.length > MAX_MEBIBYTES * 2 ** 20)
      return { kind: 'damaged', why: `it is larger than ${MAX_MEBIBYTES} MiB` };
    text = decodeText(bytes, file);
  } catch (error) {
    return error instanceof OrmError
      ? { kind: 'damaged', why: 'it is neither UTF-8 nor UTF-16', line: error.location?.line }
      : { kind: 'damaged', why: `it cannot be read (${messageOf(error)})` };
  }
  return parsePatch(text);
}
