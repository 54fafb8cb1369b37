import type { Config } from '../../config/config';
import { keyBy } from '../../support/collections';
import type { MigrationFile } from '../files/list-files';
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
  // A file with the very bytes that were applied need not be compiled to know its checksum.
  const touched = files.filter(
    (file) => records.has(file.id) && records.get(file.id)?.sourceHash !== sourceHashOf(file.file),
  );
  const loaded = await loadMigrations(config, touched);
  return {
    pending: files.filter(({ id }) => !records.has(id)),
    edited: loaded.filter(({ id, checksum }) => records.get(id)?.checksum !== checksum),
    missing: state.applied.filter(({ id }) => !ids.has(id)),
  };
}
