import { compareIds, type MigrationFile } from '../../migrations/files/list-files';
import { loadMigrations } from '../../migrations/files/load-migrations';
import { compare } from '../../migrations/history/compare';
import { withPatch, type Version } from '../../migrations/history/development-mark';
import type { AppliedRecord } from '../../migrations/history/records';
import { checkTask } from '../../migrations/running/tasks/check-task';
import { taskOf, type Task } from '../../migrations/running/tasks/task';
import { reconcile } from '../../migrations/typeorm/reconcile';
import { keyBy } from '../../support/collections';
import { HistoryError } from '../../support/errors';
import type { Development } from '../open-development';
import { entangled } from './entangled';
import { finishedPart, hasRunAs } from './half-applied';
import { heirOf, isOvertaken } from './heirs';

export const RESET_HINT = '`orm-cli db:reset` builds the database anew from this checkout, without its rows.';

/** `gone`: the checkout lacks it. `changed`: it has another version. `in-the-way`: it builds on one that comes or goes. */
export type RevertReason = 'gone' | 'changed' | 'in-the-way' | 'unfinished';

export interface Revert extends Task {
  readonly migration: Version;
  readonly reason: RevertReason;
}

export interface Rename {
  readonly from: string;
  readonly to: Version;
}

/** What brings a database to the checkout. */
export interface Plan {
  /** The finished steps of a half-applied migration, which are recorded as one, and then reverted. */
  readonly part?: Version;
  /** Migrations that stay applied, under the id that the checkout has for the same steps. */
  readonly renames?: readonly Rename[];
  /** Latest first. */
  readonly reverts: readonly Revert[];
  readonly applies: readonly Task[];
}

/** It changes nothing. `amended` counts as changed though its file is not, as in a dry run. */
export async function makePlan(development: Development, amended?: string): Promise<Plan> {
  const { run, history } = development;
  const { quoting } = run.capabilities;
  const { files } = await reconcile(run, history, { record: false });
  const { pending, edited, missing } = await compare(run.config, files, history.state);
  const [unfinished] = history.state.unfinished;
  const reasons = new Map<string, RevertReason>([
    ...(unfinished?.direction === 'down' ? [[unfinished.id, 'unfinished'] as const] : []),
    ...(amended === undefined ? [] : [[amended, 'changed'] as const]),
    ...edited.map(({ id }) => [id, 'changed'] as const),
    ...missing.map(({ id }) => [id, 'gone'] as const),
  ]);

  // Only what is to run is compiled, and what was applied after that.
  const { applied } = history.state;
  const oldest = files.find(({ id }) => reasons.has(id) || pending.some((file) => file.id === id));
  const first = applied.findIndex(({ id }) => reasons.has(id) || (oldest && compareIds(oldest.id, id) < 0));
  const suspects = first === -1 ? [] : applied.slice(first);
  const current = await loadVersions(development, files, [...pending, ...suspects]);

  const coming = [...current.values()].filter(({ id }) => reasons.has(id) || !suspects.some((each) => each.id === id));
  const reverts: Revert[] = [];
  const renames: Rename[] = [];
  const beneath = (id: string): Version[] => [
    ...reverts.map(({ migration }) => migration),
    ...coming.filter((each) => compareIds(each.id, id) < 0),
  ];
  const canStay = (version: Version): boolean =>
    !beneath(version.id).some((earlier) => entangled(earlier, version, quoting));
  const isNew = ({ id }: Version): boolean => id !== unfinished?.id && pending.some((file) => file.id === id);
  for (const [index, record] of suspects.entries()) {
    const given = reasons.get(record.id);
    const heir = given === 'gone' && record.id !== unfinished?.id ? heirOf(record, coming.filter(isNew)) : undefined;
    const later = suspects.slice(index + 1).flatMap(({ id }) => current.get(id) ?? []);
    if (heir && canStay(heir) && !isOvertaken(heir, later, quoting)) {
      renames.push({ from: record.id, to: heir });
      coming.splice(coming.indexOf(heir), 1);
      continue;
    }
    const version = await appliedVersion(development, record, current.get(record.id));
    if (!given && canStay(version)) continue;
    if (!given) coming.push(version);
    const resumed = unfinished?.id === record.id ? unfinished : undefined;
    reverts.unshift({ ...taskOf(run, version, 'down', resumed), reason: given ?? 'in-the-way' });
  }
  // Nothing may run on top of a revert that stopped halfway.
  reverts.sort((left, right) => Number(Boolean(right.unfinished)) - Number(Boolean(left.unfinished)));

  const { part, resumed } = await settleHalfApplied(development, current, reverts.length > 0);
  if (part) reverts.unshift({ ...taskOf(run, part, 'down'), reason: 'unfinished' });
  const placeOf = ({ id }: Version): number => files.findIndex((file) => file.id === id);
  const fresh = coming
    .filter(({ id }) => id !== resumed?.migration.id)
    .sort((left, right) => placeOf(left) - placeOf(right));
  const applies = [...(resumed ? [resumed] : []), ...fresh.map((version) => taskOf(run, version, 'up'))];
  for (const task of [...reverts, ...applies]) await checkTask(run, task);
  return { part, renames, reverts, applies };
}

async function loadVersions(
  { run }: Development,
  files: readonly MigrationFile[],
  wanted: readonly { readonly id: string }[],
): Promise<ReadonlyMap<string, Version>> {
  const ids = new Set(wanted.map(({ id }) => id));
  const loaded = await loadMigrations(
    run.config,
    files.filter(({ id }) => ids.has(id)),
  );
  return keyBy(loaded.map(withPatch), ({ id }) => id);
}

/** The file, if it is still the one that was applied: its `down` may have been mended since. */
async function appliedVersion(
  { mark }: Development,
  { id, checksum }: AppliedRecord,
  inFile?: Version,
): Promise<Version> {
  if (inFile?.checksum === checksum) return inFile;
  const subject = `${id} ${inFile ? 'was edited after being applied' : 'is applied, but is not in this checkout'}`;
  const kept = (await mark.versionsOf(id)).find((version) => version.checksum === checksum);
  if (kept?.down.every(({ kind }) => kind === 'sql' || kind === 'guard')) return kept;
  const why = kept ? 'its `down` is code, which needs the file' : 'the database has not kept its `down` steps';
  throw new HistoryError(`${subject}, and ${why}.`, {
    hint: `Nothing was reverted. To keep the rows, check out the version that was applied, and run \`orm-cli migration:down ${id}\`.\n${RESET_HINT}`,
  });
}

/** A half-applied migration is resumed if the checkout still has its finished steps, and nothing beneath it has to go. */
async function settleHalfApplied(
  { run, history, mark }: Development,
  current: ReadonlyMap<string, Version>,
  isInTheWay: boolean,
): Promise<{ readonly resumed?: Task; readonly part?: Version }> {
  const [unfinished] = history.state.unfinished;
  if (unfinished?.direction !== 'up') return {};
  const { id } = unfinished;
  const { quoting } = run.capabilities;
  const inFile = current.get(id);
  if (inFile && !isInTheWay && hasRunAs(inFile, unfinished, quoting))
    return { resumed: taskOf(run, inFile, 'up', unfinished) };
  for (const version of [...(await mark.versionsOf(id)), ...(inFile ? [inFile] : [])]) {
    const part = hasRunAs(version, unfinished, quoting) && finishedPart(version, unfinished, quoting);
    if (part) return { part };
  }
  throw new HistoryError(`${id} is half-applied, and its \`down\` cannot undo just the steps that have run.`, {
    hint: `Nothing was reverted. To keep the rows, run \`orm-cli migrate resolve ${id} --reverted\`, and undo the steps that it lists.\n${RESET_HINT}`,
  });
}
