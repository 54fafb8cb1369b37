import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Config } from '../../config/config';
import { same } from '../../ingot/equality';
import type { Patch } from '../../ingot/patch/patch';
import { formatPatch } from '../../ingot/patch/patch-text';
import { UsageError, type Problem } from '../../support/errors';
import { nameOf } from '../files/find-migration';
import { sourceHashOf } from '../files/source-hash';
import type { CreateOptions } from './create-migration';
import { resultOf, type CreateResult } from './create-result';
import { draftMigration, type MigrationDraft } from './draft-migration';
import { pushedTo } from './git-facts';
import { fileNameOf, nextId } from './migration-id';
import { migrationSource } from './migration-source';
import { isAsGenerated, newestMigration, originOf, type Newest } from './newest-migration';
import { listingOf, writeTogether, writingTo } from './write-files';

/** Writes the newest migration again, from the state before it. If no change is left, it removes the migration. */
export async function amendMigration(config: Config, options: CreateOptions): Promise<CreateResult> {
  const newest = await newestMigration(config);
  const { id, file } = newest.migration;
  if (newest.before.patches.length === 0 && newest.stored.patch.known) {
    throw new UsageError(`${id} records a database as it was adopted, so it cannot be written again.`, {
      hint: 'Leave out --amend, for a new migration.',
    });
  }
  // Questions can keep the command waiting for long, while an editor or another command writes.
  const snapshot = (): string =>
    [listingOf(config.migrations), ...[file, newest.stored.file].filter(existsSync).map(sourceHashOf)].join();
  const atStart = snapshot();
  if (options.name !== undefined && fileNameOf(options.name) !== nameOf(id)) {
    throw new UsageError(`--amend keeps the id of ${id}, so it cannot be called "${options.name}".`, {
      hint: 'Leave out the name. For a new migration, leave out --amend.',
    });
  }

  const draft = options.stateOnly
    ? await redraftState(config, newest, options)
    : await redraft(config, newest, options);
  if (draft.patch && isUnchanged(draft.patch, newest.stored.patch))
    return { status: 'no-change', warnings: draft.warnings };

  // It now builds on what has overtaken it, so it must run after that.
  const newId = newest.isOvertaken && draft.patch ? nextId(config.migrations, nameOf(id)) : id;
  const renamed = (path: string): string => join(dirname(path), newId + basename(path).slice(id.length));
  // The migration comes first: after a crash between the two, the old patch makes `check` fail.
  const files = new Map<string, string | undefined>();
  if (!options.stateOnly)
    files.set(renamed(file), draft.patch && migrationSource({ ...draft, template: 'migration', name: nameOf(id) }));
  else if (newId !== id) files.set(renamed(file), readFileSync(file, 'utf8'));
  files.set(renamed(newest.stored.file), draft.patch && formatPatch(draft.patch));
  const written = [...files.keys()];
  const warnings = [...draft.warnings, ...pushWarnings(newest)];
  if (newId !== id) {
    files.set(file, undefined).set(newest.stored.file, undefined);
    warnings.push({ message: `${id} becomes ${newId}, since the base of this branch has later migrations.` });
  }
  if (!options.dryRun) {
    await writingTo(config.migrations, () => {
      if (snapshot() === atStart) return writeTogether(files);
      throw new UsageError(`the migrations changed while ${id} was being amended.`, {
        hint: 'Nothing was written. Run the command again.',
      });
    });
  }
  const status = draft.patch ? 'created' : 'removed';
  const result = resultOf({ ...draft, warnings }, options.dryRun ? 'dry-run' : status, newId, written);
  return newId === id ? result : { ...result, formerId: id };
}

async function redraft(config: Config, newest: Newest, options: CreateOptions): Promise<MigrationDraft> {
  const { answers = {}, online: wasOnline } = await originOf(config, newest);
  const draft = await draftMigration(config, {
    ...options,
    online: options.online ?? wasOnline,
    base: newest.before,
    earlier: { after: newest.after, answers },
  });
  const kept = draft.patch?.generated?.answers;
  const dropped = (['using', 'backfill'] as const).flatMap((flag) => {
    // An expression that is carried over may be under another name, so only their number tells.
    const [had, has] = [answers[flag] ?? [], kept?.[flag] ?? []];
    return has.length >= had.length ? [] : had.filter((each) => !has.includes(each)).map((each) => `--${flag} ${each}`);
  });
  const warnings = draft.patch
    ? dropped.map((answer) => ({ message: `${answer} no longer applies, and is left out.` }))
    : [];
  return { ...draft, warnings: [...draft.warnings, ...warnings] };
}

/** The patch keeps what was generated, so that the migration is still known to be edited. */
async function redraftState(config: Config, newest: Newest, options: CreateOptions): Promise<MigrationDraft> {
  const { migration, stored, before } = newest;
  const draft = await draftMigration(config, {
    ...options,
    base: before,
    earlier: { after: newest.after, answers: {} },
  });
  if (!draft.patch) {
    throw new UsageError(`the entities are as they were before ${migration.id}, so its patch would record nothing.`, {
      hint: `Delete ${basename(stored.file)}. Then delete the migration, or keep it as a hand-written one with \`hasPatch = false\`.`,
    });
  }
  const { generated, hazards, changes } = stored.patch;
  if (same(draft.patch.changes, changes)) return { ...draft, patch: stored.patch };
  const warning = {
    message: `${migration.id} was not edited, so its steps do not make the change that its patch now records.`,
    location: { file: migration.file },
  };
  return {
    ...draft,
    patch: { ...draft.patch, generated, hazards },
    warnings: [...draft.warnings, ...(isAsGenerated(config, newest) ? [warning] : [])],
  };
}

function isUnchanged(patch: Patch, old: Patch): boolean {
  return (
    same(patch.changes, old.changes) &&
    same(patch.parents, old.parents) &&
    patch.generated?.fingerprint === old.generated?.fingerprint
  );
}

function pushWarnings({ migration: { id, file } }: Newest): Problem[] {
  const branch = pushedTo(file);
  if (branch === undefined) return [];
  return [
    {
      message: `${id} is already pushed to ${branch}. Wherever it is applied, it must be reverted with the old file first.`,
      location: { file },
    },
  ];
}
