import type { Config } from '../../config/config';
import { loadMigrations } from '../files/load-migrations';
import { writing } from '../running/open-run';
import type { RunOptions } from '../running/run';
import { findMigrations } from '../typeorm/reconcile';

/** Records migrations as applied without running them: all, or none. Resolves to those that were not recorded before. */
export async function markApplied(config: Config, ids: readonly string[], options: RunOptions = {}): Promise<string[]> {
  const wanted = new Set(ids);
  const files = (await findMigrations(config)).filter(({ id }) => wanted.has(id));
  const migrations = await loadMigrations(config, files);
  return writing(config, { ...options, adopting: true }, async (_, history) => {
    const applied = new Set(history.state.applied.map(({ id }) => id));
    const fresh = migrations.filter(({ id }) => !applied.has(id));
    const halfway = history.state.unfinished.filter(({ id }) => wanted.has(id));
    await history.prepare();
    await history.commit([
      ...fresh.map((migration) => history.insertion(migration)),
      ...halfway.map(({ id }) => history.journalDeletion(id)),
    ]);
    return fresh.map(({ id }) => id);
  });
}
