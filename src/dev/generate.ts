import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import type { Config } from '../config/config';
import { listMigrationFiles } from '../migrations/files/list-files';
import { listPatchFiles } from '../migrations/files/list-patches';
import { createMigration, type CreateOptions, type CreateResult } from '../migrations/generation/create-migration';

export interface Generated {
  readonly result: CreateResult;
  /** Leaves the folder as it was, so that the same command, with the same answers, can be run again. */
  takeBack(): void;
}

export async function generate(config: Config, options: CreateOptions): Promise<Generated> {
  const amendable = options.amend
    ? [listMigrationFiles, listPatchFiles].flatMap((list) => list(config.migrations))
    : [];
  const before = amendable.map(({ file }) => [file, readFileSync(file)] as const);
  const result = await createMigration(config, options);
  return {
    result,
    takeBack() {
      if (options.dryRun) return;
      for (const file of result.status === 'no-change' ? [] : result.files) rmSync(file, { force: true });
      for (const [file, bytes] of before) if (!existsSync(file)) writeFileSync(file, bytes);
    },
  };
}
