import { differences } from '../../ingot/difference';
import type { Ingot } from '../../ingot/ingot';
import { isMemberKind } from '../../ingot/kinds';
import type { NamedPatch } from '../../ingot/patch/patch';
import type { PatchProblem } from '../../support/errors';
import { readTextFile } from '../../support/text-file';
import { compareIds, listMigrationFiles, type MigrationFile } from '../files/list-files';
import { listPatchFiles, PATCH_SUFFIX } from '../files/list-patches';

/** Read from the text, compiled or not, since the stored state is known before any migration is run. */
const STATEMENT = /^(?!\s*(?:\/\/|\/?\*)).*?\bhasPatch\s*=\s*(true|false)\b/m;
/** How files were generated before they said so: with a safer route under each hazard, or with no step at all. */
const OLDER_FORM = /^ +safer:\s/m;
const OLDER_STATE_ONLY =
  /\/\/ (?:Only the stored state changes\.|Other migrations make this change\. The patch beside)/;

/** The migrations that have no patch, though they say that they have one, or a later patch was generated on theirs. */
export function lostPatches(folder: string, patches: readonly NamedPatch[]): PatchProblem[] {
  const parents = new Set(patches.flatMap(({ patch }) => patch.parents));
  return withoutPatch(folder)
    .filter(({ id, says }) => says ?? parents.has(id))
    .map(lostProblem);
}

/**
 * An older file does not say that it was generated. One that looks it, is newer than every patch, and names something
 * that is about to be generated, has most likely made that change already.
 */
export function likelyLostPatches(folder: string, stored: Ingot, wanted: Ingot): PatchProblem[] {
  const newest = listPatchFiles(folder).at(-1)?.id;
  return withoutPatch(folder)
    .filter(({ id, says }) => says === undefined && (newest === undefined || compareIds(id, newest) > 0))
    .filter(({ text }) => {
      if (!OLDER_FORM.test(text) && !OLDER_STATE_ONLY.test(text)) return false;
      const changed = differences(stored, wanted).flatMap(({ expected, found }) => found ?? expected ?? []);
      if (OLDER_STATE_ONLY.test(text)) return changed.length > 0;
      const quotes = (name: string): boolean => ['"', '`', '\\`'].some((mark) => text.includes(mark + name + mark));
      return changed.some(
        (object) =>
          quotes(object.definition.name) &&
          (!isMemberKind(object.kind) || ('table' in object && quotes(object.table.name))),
      );
    })
    .map(lostProblem);
}

function withoutPatch(folder: string): (MigrationFile & { text: string; says?: boolean })[] {
  const patched = new Set(listPatchFiles(folder).map(({ id }) => id));
  return listMigrationFiles(folder)
    .filter(({ id }) => !patched.has(id))
    .map((migration) => {
      const text = textOf(migration.file);
      const said = STATEMENT.exec(text)?.[1];
      return { ...migration, text, says: said === undefined ? undefined : said === 'true' };
    });
}

// Loading the migration is what reports a file that cannot be read.
function textOf(file: string): string {
  try {
    return readTextFile(file);
  } catch {
    return '';
  }
}

function lostProblem({ id, file }: MigrationFile): PatchProblem {
  return {
    code: 'patch-missing',
    message: `${id} was generated with a patch, but ${id}${PATCH_SUFFIX} is missing.`,
    hint:
      `Restore ${id}${PATCH_SUFFIX} from version control, or have its author commit it. ` +
      'If you wrote this migration by hand, give its class `readonly hasPatch = false`.',
    migration: id,
    location: { file },
  };
}
