import type { Config } from '../../config/config';
import { keyBy } from '../../support/collections';
import { checksumOf } from '../files/checksum';
import { hasOlderName, type MigrationFile } from '../files/list-files';
import { loadMigrations } from '../files/load-migrations';
import { sourceHashOf } from '../files/source-hash';
import type { AppliedRecord, HistoryState } from './records';

/** How the files stand towards a database's history. */
export interface Standing {
  /** Oldest first. A half-applied migration is among them. */
  readonly pending: readonly MigrationFile[];
  readonly edited: readonly MigrationFile[];
  /** Applied, but without a file. */
  readonly missing: readonly AppliedRecord[];
}

export async function compare(config: Config, files: readonly MigrationFile[], state: HistoryState): Promise<Standing> {
  const records = keyBy(state.applied, ({ id }) => id);
  const ids = new Set(files.map(({ id }) => id));
  // A file need not be compiled to know its checksum if it has the very bytes that were applied, or is a single step.
  const single = checksumOf(
    [{ kind: 'opaque', label: 'up', run: async () => {} }],
    config.dialect.capabilities.quoting,
  );
  const touched = files.filter(({ id, file }) => {
    const record = records.get(id);
    return record && (hasOlderName(file) ? record.checksum !== single : record.sourceHash !== sourceHashOf(file));
  });
  const loaded = await loadMigrations(config, touched);
  return {
    pending: files.filter(({ id }) => !records.has(id)),
    edited: loaded.filter(({ id, checksum }) => records.get(id)?.checksum !== checksum),
    missing: state.applied.filter(({ id }) => !ids.has(id)),
  };
}
