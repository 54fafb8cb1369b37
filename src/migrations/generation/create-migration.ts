import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Config } from '../../config/config';
import { formatPatch } from '../../ingot/patch/patch-text';
import { suggestName } from '../../plan/summary';
import { PatchError, QuestionError, UsageError } from '../../support/errors';
import { PATCH_SUFFIX } from '../files/list-patches';
import { resultOf, type CreateResult } from './create-result';
import { draftMigration, NO_STEPS, type DraftOptions } from './draft-migration';
import { fileNameOf, nextId } from './migration-id';
import { migrationSource, type Alignment } from './migration-source';
import { listingOf, writeTogether, writingTo } from './write-files';

export type { CreateResult };

export interface CreateOptions extends DraftOptions {
  /** Default: what `askName` gives, or else a name derived from the changes. */
  readonly name?: string;
  /** A file to fill in by hand. It has no patch. */
  readonly empty?: boolean;
  /** Write the newest migration again, with its id and the answers that still apply. */
  readonly amend?: boolean;
  /** For a baseline whose older migrations do not build all of it. */
  readonly alignment?: Alignment;
  readonly dryRun?: boolean;
  readonly askName?: (suggested: string) => Promise<string>;
  /** Asked before the migrations folder is made. */
  readonly confirmFolder?: (folder: string) => Promise<boolean>;
}

export async function createMigration(config: Config, options: CreateOptions = {}): Promise<CreateResult> {
  const { empty, stateOnly, alignment, dryRun, askName, confirmFolder } = options;
  assertCompatible(options);
  if (options.amend) return (await import('./amend-migration')).amendMigration(config, options);
  const given = options.name === undefined ? undefined : fileNameOf(options.name);
  const folder = config.migrations;
  const listing = listingOf(folder);
  // Another command has written a migration meanwhile, which may hold these very changes.
  const isOvertaken = (): boolean => !empty && listingOf(folder) !== listing;
  const draft = empty
    ? NO_STEPS
    : await draftMigration(config, options).catch(async (error: unknown) => {
        // Between its two files, that command's patch looks like an orphan.
        if (!(error instanceof PatchError && !dryRun && (await writingTo(folder, isOvertaken).catch(() => false))))
          throw error;
      });
  if (!draft) return createMigration(config, options);
  const { patch, changes, warnings } = draft;
  if (!patch && !empty) return { status: 'no-change', warnings };

  const suggested = empty ? 'by-hand' : suggestName(changes);
  const name = given ?? fileNameOf(askName && !dryRun ? await askName(suggested) : suggested);
  const template = empty
    ? 'empty-migration'
    : alignment
      ? 'baseline-migration'
      : stateOnly
        ? 'state-only-migration'
        : 'migration';
  const source = migrationSource({ ...draft, template, name, alignment });
  const place = (): { id: string; files: Map<string, string> } => {
    const id = nextId(folder, name);
    // The patch comes first: alone it is reported as an orphan, while a lone migration would pass for a hand-written one.
    const files = new Map(patch ? [[join(folder, id + PATCH_SUFFIX), formatPatch(patch)]] : []);
    files.set(join(folder, `${id}.migration.ts`), source);
    if (!dryRun) writeTogether(files);
    return { id, files };
  };

  if (!dryRun && confirmFolder && !existsSync(folder) && !(await confirmFolder(folder))) {
    throw new QuestionError('there is no migrations folder, so nothing was written.', {
      hint: 'Set "migrations" in the config to the folder that you want.',
    });
  }
  const placed = dryRun ? place() : await writingTo(folder, () => (isOvertaken() ? undefined : place()));
  if (!placed) return createMigration(config, { ...options, name });
  return resultOf(draft, dryRun ? 'dry-run' : 'created', placed.id, [...placed.files.keys()].reverse());
}

function assertCompatible({ empty, amend, stateOnly, answers = {} }: CreateOptions): void {
  if (empty && amend)
    throw new UsageError('--empty and --amend exclude each other.', { hint: 'Leave out one of them.' });
  if (empty && stateOnly) {
    throw new UsageError('--empty and --state-only exclude each other.', {
      hint: 'Write the SQL in an --empty migration, then record it with --state-only.',
    });
  }
  const isAnswered = [answers.rename, answers.drop, answers.using, answers.backfill].some((given) => given?.length);
  if (empty && answers.default?.length)
    throw new UsageError('--empty and --default exclude each other.', { hint: 'Leave out one of them.' });
  if (isAnswered && (empty || stateOnly)) {
    throw new UsageError(`${empty ? '--empty' : '--state-only'} generates no steps, so it has no use for answers.`, {
      hint: 'Leave out --rename, --drop, --using and --backfill.',
    });
  }
}
