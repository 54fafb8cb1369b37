import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Config } from '../../config/config';
import type { PlannedStep } from '../../dialects/shared/ddl/planned-step';
import { formatPatch } from '../../ingot/patch/patch-text';
import type { Hazard } from '../../plan/hazard';
import { suggestName, type SummaryLine } from '../../plan/summary';
import { PatchError, QuestionError, UsageError, type Problem } from '../../support/errors';
import { PATCH_SUFFIX } from '../files/list-patches';
import { draftMigration, NO_STEPS, type DraftOptions } from './draft-migration';
import { fileNameOf, nextId } from './migration-id';
import { migrationSource } from './migration-source';
import { listingOf, writeTogether, writingTo } from './write-files';

export interface CreateOptions extends DraftOptions {
  /** Default: what `askName` gives, or else a name derived from the changes. */
  readonly name?: string;
  /** A file to fill in by hand. It has no patch. */
  readonly empty?: boolean;
  readonly dryRun?: boolean;
  readonly askName?: (suggested: string) => Promise<string>;
  /** Asked before the migrations folder is made. */
  readonly confirmFolder?: (folder: string) => Promise<boolean>;
}

export type CreateResult =
  | { readonly status: 'no-change'; readonly warnings: readonly Problem[] }
  | {
      readonly status: 'created' | 'dry-run';
      readonly id: string;
      /** Absolute: the migration, then its patch. A dry run does not write them. */
      readonly files: readonly string[];
      readonly changes: readonly SummaryLine[];
      readonly up: readonly PlannedStep[];
      readonly down: readonly PlannedStep[];
      /** Of `up`. */
      readonly hazards: readonly Hazard[];
      readonly warnings: readonly Problem[];
    };

export async function createMigration(config: Config, options: CreateOptions = {}): Promise<CreateResult> {
  const { empty, stateOnly, dryRun, askName, confirmFolder } = options;
  assertCompatible(options);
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
  const { patch, changes, up, down, warnings } = draft;
  if (!patch && !empty) return { status: 'no-change', warnings };

  const suggested = empty ? 'by-hand' : suggestName(changes);
  const name = given ?? fileNameOf(askName && !dryRun ? await askName(suggested) : suggested);
  const template = empty ? 'empty-migration' : stateOnly ? 'state-only-migration' : 'migration';
  const source = migrationSource({ ...draft, template, name });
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
  const { id, files } = placed;
  const hazards = up.flatMap((step) => (step.kind === 'sql' ? step.hazards : []));
  return {
    status: dryRun ? 'dry-run' : 'created',
    id,
    files: [...files.keys()].reverse(),
    changes,
    up,
    down,
    hazards,
    warnings,
  };
}

function assertCompatible({ empty, stateOnly, answers = {} }: CreateOptions): void {
  if (empty && stateOnly) {
    throw new UsageError('--empty and --state-only exclude each other.', {
      hint: 'Write the SQL in an --empty migration, then record it with --state-only.',
    });
  }
  const isAnswered = [answers.rename, answers.drop, answers.using, answers.backfill].some((given) => given?.length);
  if (isAnswered && (empty || stateOnly)) {
    throw new UsageError(`${empty ? '--empty' : '--state-only'} generates no steps, so it has no use for answers.`, {
      hint: 'Leave out --rename, --drop, --using and --backfill.',
    });
  }
}
