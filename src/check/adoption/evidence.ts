import type { Config } from '../../config/config';
import type { Session } from '../../dialects/shared/connection/session';
import { mayBeTypeOrm, type MigrationFile } from '../../migrations/files/list-files';
import { History } from '../../migrations/history/history';
import { createRun, type Run } from '../../migrations/running/run';
import type { Finding } from '../finding';

/** What a database's histories tell. A migration that only changes rows leaves no other sign. */
export interface Evidence {
  /** The migrations that a baseline must not record. */
  readonly unrun: readonly Finding[];
  /** TypeORM has migrated it, and none of the migrations after the baseline has run since. */
  readonly isBehind: boolean;
}

interface Purpose {
  /** Absent for a first baseline. */
  readonly baselineId?: string;
  readonly asIs: boolean;
}

export async function readEvidence(
  session: Session,
  config: Config,
  all: readonly MigrationFile[],
  { baselineId, asIs }: Purpose,
): Promise<Evidence> {
  const [older, ours] = [all.filter(mayBeTypeOrm), all.filter((file) => !mayBeTypeOrm(file))];
  // The schema of a database that is taken as it is proves nothing about the migrations.
  const isUnproved = asIs && baselineId === undefined;
  if (older.length === 0 && !isUnproved) return { unrun: [], isBehind: false };

  const run = await createRun(session, config);
  const lacking = await lackedByTypeorm(run, older);
  const { state } = await History.open(session, run.runtime, { adopting: true });
  const applied = new Set(state.applied.map(({ id }) => id));
  const isPending = ({ id }: MigrationFile): boolean => !applied.has(id);
  const pending = isUnproved && ours.some((file) => !isPending(file)) ? ours.filter(isPending) : [];
  const later = baselineId === undefined ? [] : ours.slice(ours.findIndex(({ id }) => id === baselineId) + 1);
  return {
    unrun: [
      ...(lacking ?? []).filter(isPending).map((file) => unrunFinding(file, "TypeORM's history")),
      ...pending.map((file) => unrunFinding(file, 'the history')),
    ],
    isBehind: lacking !== undefined && later.length > 0 && later.every(isPending),
  };
}

/** Nothing if its history is absent or empty, as where `synchronize` or a dump built the database. */
async function lackedByTypeorm(run: Run, older: readonly MigrationFile[]): Promise<MigrationFile[] | undefined> {
  if (older.length === 0) return undefined;
  const { withTheirHistory } = await import('../../migrations/typeorm/corrections');
  const { files, history } = await withTheirHistory(run, older);
  const theirs = files.filter(({ typeorm }) => typeorm.classes.length > 0);
  if (!history?.names.size || theirs.length === 0) return undefined;
  return theirs.filter(({ typeorm }) => !history.hasRun(typeorm.classes));
}

function unrunFinding({ id, file }: MigrationFile, history: string): Finding {
  return {
    code: 'migration-pending',
    severity: 'error',
    message: `${id} is not in ${history}, so it has not run here.`,
    hint: `Run \`orm-cli migrate up\` first. If its work is done, run \`orm-cli migrate resolve ${id} --applied\`.`,
    migration: id,
    location: { file },
  };
}
