import { rmSync } from 'node:fs';
import { relative, sep } from 'node:path';
import type { Config } from '../../config/config';
import { EMPTY_INGOT, type Ingot } from '../../ingot/ingot';
import { listMigrationFiles } from '../../migrations/files/list-files';
import { createMigration } from '../../migrations/generation/create-migration';
import { reviewFileOf } from '../../migrations/generation/known/review-file';
import { likelyLostPatches } from '../../migrations/generation/lost-patches';
import type { Alignment } from '../../migrations/generation/migration-source';
import type { Adopted } from '../../migrations/generation/standing';
import { assertNone } from '../../migrations/generation/stored-state';
import { writeTogether, writingTo } from '../../migrations/generation/write-files';
import { UsageError } from '../../support/errors';
import { reviewOf } from './as-is';

const COMPILED_FOLDERS: ReadonlySet<string> = new Set(['dist', 'build']);

/** A migration that is written into a built image is recorded in the history, and then lost with the image. */
export function assertInSources({ root, migrations }: Config, entities: Ingot): void {
  assertNone(likelyLostPatches(migrations, EMPTY_INGOT, entities));
  const folder = relative(root, migrations);
  const isCompiled =
    folder.split(sep).some((name) => COMPILED_FOLDERS.has(name)) ||
    listMigrationFiles(migrations).some(({ id, file }) => /^\d{14}_baseline$/.test(id) && file.endsWith('js'));
  if (!isCompiled) return;
  throw new UsageError(
    `${folder} holds compiled files and no patch, so a baseline here would record a migration that the project lacks.`,
    {
      hint: 'Run `orm-cli db:baseline --url URL` from the sources, or copy the .ingot.json files beside the compiled migrations.',
    },
  );
}

/** Where older migrations build the schema already, the first patch comes with at most an alignment. Resolves to the files. */
export async function writeFirstPatch(
  config: Config,
  adopted: Adopted,
  stateOnly: boolean,
  alignment?: Alignment,
): Promise<string[]> {
  const name = stateOnly ? 'baseline' : 'initial';
  const created = await createMigration(config, { name, stateOnly, adopted, alignment, online: false });
  if (created.status === 'no-change') return [];
  if (adopted.known.size === 0) return [...created.files];
  const review = reviewFileOf(config);
  try {
    await writingTo(config.migrations, () => writeTogether(new Map([[review, reviewOf(adopted, config)]])));
  } catch (error) {
    for (const file of created.files) rmSync(file);
    throw error;
  }
  return [...created.files, review];
}
