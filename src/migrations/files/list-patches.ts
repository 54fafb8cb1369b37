import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { PatchProblem } from '../../support/errors';
import { compareIds } from './list-files';

export const PATCH_SUFFIX = '.ingot.json';

/** The patches of a folder, oldest first, unread. */
export function listPatchFiles(folder: string): { readonly id: string; readonly file: string }[] {
  return (existsSync(folder) ? readdirSync(folder) : [])
    .filter((name) => name.toLowerCase().endsWith(PATCH_SUFFIX) && !name.startsWith('.'))
    .map((name) => ({ id: name.slice(0, -PATCH_SUFFIX.length).normalize(), file: join(folder, name) }))
    .sort((left, right) => compareIds(left.id, right.id));
}

/** The patches that belong to none of these migrations. */
export function orphanedPatches(folder: string, migrations: readonly { readonly id: string }[]): PatchProblem[] {
  const known = new Set(migrations.map(({ id }) => id));
  return listPatchFiles(folder)
    .filter(({ id }) => !known.has(id))
    .map(({ id, file }) => ({
      code: 'patch-orphaned',
      message: `the patch of ${id} has no migration file.`,
      hint: `Restore ${id}.migration.ts, or delete the patch too.`,
      migration: id,
      location: { file },
    }));
}
