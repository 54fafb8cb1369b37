import { UsageError } from '../../support/errors';
import type { MigrationFile } from '../files/list-files';
import { loadMigrations } from '../files/load-migrations';
import type { LoadedMigration } from '../files/step';
import { History } from '../history/history';
import type { AppliedRecord } from '../history/records';
import type { Run } from '../running/run';
import { identify } from './classes';
import { inOrder, namesOurs, survey } from './find-files';
import type { Reconciled } from './reconcile';
import { TheirHistory } from './their-history';

/** Brings what TypeORM's history shows into ours. */
export async function takeOver(
  run: Run,
  history: History,
  listed: readonly MigrationFile[],
  record: boolean,
): Promise<Reconciled> {
  const { config } = run;
  const { application, files: all, unnamed } = await survey(config, listed);
  const { applied, unfinished } = history.state;
  const known = new Set([...applied, ...unfinished].map(({ id }) => id));
  const isWanted = ({ id }: MigrationFile): boolean => known.has(id) || !unnamed.has(id);
  const wanted = await inOrder(application, all.filter(isWanted));
  if (unnamed.size === 0 && !wanted.some(({ typeorm }) => typeorm)) return { files: wanted, history, taken: [] };

  const theirs = await TheirHistory.find(run, application, namesOurs(config, wanted));
  const hasRun = ({ typeorm }: MigrationFile): boolean => theirs?.hasRun(typeorm?.classes ?? []) ?? false;
  // What the data source has put aside need not load any more, and then it is nobody's migration.
  const aside: MigrationFile[] = [];
  for (const file of theirs ? all.filter((each) => !isWanted(each)) : [])
    aside.push(...(await identify(config, [file], application).catch(() => [])));
  const names = new Set(wanted.flatMap(({ typeorm }) => typeorm?.classes.map(({ name }) => name) ?? []));
  const isCopy = ({ typeorm }: MigrationFile): boolean => typeorm?.classes.some(({ name }) => names.has(name)) ?? false;
  const files = await inOrder(application, [...wanted, ...aside.filter((file) => hasRun(file) && !isCopy(file))]);

  const { failure } = await application.dataSource();
  const doubtful = failure && files.find((file) => file.isCandidate && !known.has(file.id) && !hasRun(file));
  if (doubtful) {
    throw new UsageError(`only the data source can tell whether ${doubtful.id} is to run: ${failure.message}`, {
      location: failure.location,
      hint: 'Make the data source load here. Without "typeorm" in the config, every migration in the folder runs.',
    });
  }
  const taken = await loadMigrations(
    config,
    files.filter((file) => !known.has(file.id) && hasRun(file)),
  );
  if (taken.length === 0) return { files, history, taken };
  const merged = merge(applied, taken, files);
  if (!record) return { files, history: history.assuming(merged), taken };

  await history.prepare();
  const moved = merged.slice(merged.findIndex(({ id }) => !known.has(id)));
  const isAtEnd = moved.length === taken.length;
  await history.commit([
    ...taken.map((migration) => history.insertion(migration)),
    ...(isAtEnd ? [] : moved.map(({ id }) => history.moveToEnd(id))),
  ]);
  return { files, history: await History.open(run.session, run.runtime), taken };
}

/** Each comes before the first applied migration that is newer, so that `down` does not begin with it. */
function merge(
  applied: readonly AppliedRecord[],
  taken: readonly LoadedMigration[],
  files: readonly MigrationFile[],
): AppliedRecord[] {
  const places = new Map(files.map(({ id }, place) => [id, place]));
  const merged = [...applied];
  for (const { id, checksum, sourceHash } of taken) {
    const next = merged.findIndex((other) => (places.get(other.id) ?? -1) > (places.get(id) ?? -1));
    // TypeORM does not record when.
    merged.splice(next === -1 ? merged.length : next, 0, { id, checksum, sourceHash, ordinal: 0, appliedAt: '' });
  }
  return merged;
}
