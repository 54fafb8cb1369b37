import type { Config } from '../../config/config';
import { rendererFor } from '../../dialects/shared/ddl/renderer';
import type { Ingot } from '../../ingot/ingot';
import { headsOf } from '../../ingot/patch/conflicts';
import type { Generated } from '../../ingot/patch/patch';
import type { Questioner } from '../../plan/questioner';
import { OrmError, UsageError } from '../../support/errors';
import { checksumOf } from '../files/checksum';
import { listMigrationFiles, type MigrationFile } from '../files/list-files';
import { loadMigrations } from '../files/load-migrations';
import { textOf, type LoadedMigration, type Step } from '../files/step';
import { draftBetween } from './draft-migration';
import { fingerprintOf } from './fingerprint';
import { addedByThisBranch } from './git-facts';
import type { StoredPatch } from './patch-files';
import { foldOf, readStoredState, readWholePatches, type StoredState } from './stored-state';

/** The migration that `--amend` writes again. */
export interface Newest {
  readonly migration: LoadedMigration;
  readonly stored: StoredPatch;
  /** Without it, so that amending also settles its conflicts with another branch. */
  readonly before: StoredState;
  readonly after: Ingot;
  /** It is only this branch's newest: later ones have come from the base. */
  readonly isOvertaken: boolean;
}

type Origin = Pick<Generated, 'answers' | 'online'>;

const RECORD_EDIT =
  'If its steps now do what the entities say, record that with `orm-cli migration:create --amend --state-only`.';

export async function newestMigration(config: Config): Promise<Newest> {
  const patches = readWholePatches(config);
  const files = listMigrationFiles(config.migrations);
  const overtaken = overtakenByBase(files, patches);
  const [migration] = await loadMigrations(config, overtaken ? [overtaken] : files.slice(-1));
  if (!migration) throw new UsageError('there is no migration to amend.', { hint: 'Leave out --amend.' });
  const stored = patches.find(({ id }) => id === migration.id);
  if (!stored) {
    throw new UsageError(`the newest migration, ${migration.id}, was written by hand, so it cannot be amended.`, {
      location: { file: migration.file },
      hint: 'Edit it yourself. For a new migration after it, leave out --amend.',
    });
  }
  const others = patches.filter((each) => each !== stored);
  return {
    migration,
    stored,
    before: readStoredState(config, others),
    after: foldOf(patches),
    isOvertaken: overtaken !== undefined,
  };
}

/** This branch's latest migration, where a rebase or a merge has brought in later ones of its base. */
function overtakenByBase(files: readonly MigrationFile[], patches: readonly StoredPatch[]): MigrationFile | undefined {
  const heads = headsOf(patches);
  return files
    .slice(0, -1)
    .findLast(
      ({ id, file }, index) =>
        heads.includes(id) && files.slice(index + 1).every((later) => addedByThisBranch([file, later.file]) === file),
    );
}

export function isAsGenerated({ dialect }: Config, { migration, stored }: Newest): boolean {
  return stored.patch.generated?.fingerprint === fingerprintOf(migration, dialect.capabilities.quoting);
}

/** What the migration was generated with. It throws unless generating it again would overwrite no work of a person's. */
export async function originOf(config: Config, newest: Newest): Promise<Origin> {
  const { id, file, up, down } = newest.migration;
  const { generated } = newest.stored.patch;
  const refuse = (why: string, hint: string): never => {
    throw new UsageError(`${id} ${why}`, { location: { file }, hint });
  };
  if (!/\.[cm]?ts$/i.test(file))
    refuse('is not a TypeScript file, so it cannot be written again.', 'Amend its source.');
  if (generated) {
    if (isAsGenerated(config, newest)) return generated;
    return refuse(
      'was edited by hand, and amending would overwrite the edit.',
      `${RECORD_EDIT} For a new migration after it, leave out --amend.`,
    );
  }
  if (up.length + down.length === 0)
    refuse('only records a change that other migrations make.', 'To record the change anew, add --state-only.');
  return (
    (await recoverOrigin(config, newest)) ??
    refuse(
      'cannot be told from one that was edited by hand: its patch does not say how it was generated.',
      `${RECORD_EDIT} Or revert it, delete its pair, and generate it again.`,
    )
  );
}

/** An older patch stores no answers. They may be guessed from the SQL, as a wrong guess gives other steps. */
async function recoverOrigin(config: Config, { migration, before, after }: Newest): Promise<Origin | undefined> {
  const { quoting } = config.dialect.capabilities;
  const rules = await rendererFor(config);
  const outline = (steps: readonly Step[]): string =>
    checksumOf(steps, quoting) + steps.map((step) => (step.kind === 'sql' ? step.accepted : '')).join('');
  for (const online of [false, true]) {
    const options = { online, questioner: readerOf(migration.up.map(textOf)) };
    const draft = await draftBetween(config, rules, before, { ingot: after }, options).catch((error: unknown) => {
      if (!(error instanceof OrmError)) throw error;
    });
    const isSame =
      draft?.transaction === migration.transaction &&
      outline(draft.up) === outline(migration.up) &&
      outline(draft.down) === outline(migration.down);
    if (isSame) return draft.patch?.generated;
  }
  return undefined;
}

function readerOf(statements: readonly string[]): Questioner {
  const lastName = (path: string): string => path.slice(path.lastIndexOf('.') + 1);
  const renames = (from: string, to: string): boolean =>
    statements
      .map((sql) => sql.replace(/["'`]/g, '"'))
      .some((sql) => [' TO ', ' RENAME TO ', ' '].some((between) => sql.includes(`"${from}"${between}"${to}"`)));
  return {
    async missing({ path, candidates }) {
      const to = candidates.find((candidate) => renames(lastName(path), lastName(candidate)));
      return to === undefined ? { kind: 'dropped' } : { kind: 'renamed', to };
    },
    conversion: async () => 'NULL',
  };
}
