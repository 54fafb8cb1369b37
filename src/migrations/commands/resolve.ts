import type { Config } from '../../config/config';
import { HistoryError, UsageError } from '../../support/errors';
import { runningChecksums } from '../files/checksum';
import { findId } from '../files/find-migration';
import { listMigrationFiles, mayBeTypeOrm } from '../files/list-files';
import { loadMigrations } from '../files/load-migrations';
import type { Direction, LoadedMigration } from '../files/step';
import type { History } from '../history/history';
import type { JournalEntry, Unfinished } from '../history/records';
import { writing } from '../running/open-run';
import type { Run, RunOptions } from '../running/run';
import { inTransaction } from '../running/transaction';
import { reconcile } from '../typeorm/reconcile';

export type Resolution = 'applied' | 'reverted' | 'accept-checksum' | 'step-done' | 'step-redo';

export interface ResolveResult {
  /** Names the database, without its password. */
  readonly database: string;
  readonly id: string;
  readonly resolution: Resolution;
  /** What the journal held of the migration before. Steps count from 1. */
  readonly steps: readonly Pick<JournalEntry, 'step' | 'direction' | 'state' | 'statement'>[];
}

interface Case {
  readonly run: Run;
  readonly history: History;
  readonly id: string;
  readonly isApplied: boolean;
  readonly unfinished?: Unfinished;
  load(): Promise<LoadedMigration>;
  /** The statements that make TypeORM's history agree that it has run in this direction. */
  theirs(direction: Direction): Promise<string[]>;
}

/** Each checks that it fits the case, and gives the writing that is to be done. */
const RESOLVERS: Readonly<Record<Resolution, (subject: Case) => Promise<() => Promise<void>>>> = {
  async applied({ run, history, id, isApplied, unfinished, load, theirs }) {
    // The script of a dry run records its own rows, and a deploy may go on to say so again.
    if (isApplied && !unfinished) run.warn({ message: `${id} was already recorded.` });
    const record = isApplied ? [] : [history.insertion(await load())];
    return async () => history.commit([...record, ...(await theirs('up')), history.journalDeletion(id)]);
  },

  async reverted({ history, id, isApplied, unfinished, theirs }) {
    if (!isApplied && !unfinished) throw new HistoryError(`${id} is not applied.`);
    return async () => history.commit([history.deletion(id), ...(await theirs('down')), history.journalDeletion(id)]);
  },

  async 'accept-checksum'({ run, history, id, isApplied, unfinished, load }) {
    if (!isApplied && !unfinished) throw new HistoryError(`${id} is not applied, so it has no checksum to correct.`);
    const migration = await load();
    const entries = (unfinished?.done ?? []).map((entry) => asInFile(run, migration, entry));
    const rewrite = async (): Promise<void> => {
      for (const entry of entries) await history.journal.finish(entry);
    };
    return () => inTransaction(run, rewrite, [history.update(migration)]);
  },

  async 'step-done'(subject) {
    const entry = asInFile(subject.run, await subject.load(), stepInDoubt(subject));
    return () => subject.history.journal.finish(entry);
  },

  async 'step-redo'(subject) {
    const entry = stepInDoubt(subject);
    return () => subject.history.journal.discard(entry);
  },
};

/** Corrects the history after someone has looked at the database. It runs no step. */
export async function resolveMigration(
  config: Config,
  given: string,
  resolution: Resolution,
  options: RunOptions = {},
): Promise<ResolveResult> {
  if (!Object.hasOwn(RESOLVERS, resolution))
    throw new UsageError(`the resolution must be one of ${Object.keys(RESOLVERS).join(', ')}.`);
  const listed = listMigrationFiles(config.migrations);
  return writing(config, options, async (run, found) => {
    const { files, history } = await reconcile(run, found, { listed, record: true });
    const { applied, unfinished: halfway } = history.state;
    const id = findId(given, [...new Set([...files, ...applied, ...halfway].map((known) => known.id))]);
    const unfinished = halfway.find((known) => known.id === id);
    const load = async (): Promise<LoadedMigration> => {
      const [migration] = await loadMigrations(
        config,
        files.filter((file) => file.id === id),
      );
      if (migration === undefined)
        throw new HistoryError(`the file of ${id} is missing.`, { hint: 'Restore it first.' });
      return migration;
    };
    const isApplied = applied.some((record) => record.id === id);
    const theirs = async (direction: Direction): Promise<string[]> => {
      const file = files.find((each) => each.id === id && mayBeTypeOrm(each));
      return file ? (await import('../typeorm/corrections')).corrections(run, file, direction) : [];
    };
    const write = await RESOLVERS[resolution]({ run, history, id, isApplied, unfinished, load, theirs });
    await history.prepare();
    await write();
    const entries = [...(unfinished?.done ?? []), ...(unfinished?.inDoubt ? [unfinished.inDoubt] : [])];
    const steps = entries.map(({ step, direction, state, statement }) => ({ step, direction, state, statement }));
    return { database: run.session.label, id, resolution, steps };
  });
}

function stepInDoubt({ id, unfinished }: Case): JournalEntry {
  if (unfinished?.inDoubt === undefined) throw new HistoryError(`no step of ${id} is in doubt.`);
  return unfinished.inDoubt;
}

function asInFile({ capabilities }: Run, migration: LoadedMigration, entry: JournalEntry): JournalEntry {
  const checksum = runningChecksums(migration[entry.direction].slice(0, entry.step), capabilities.quoting)[
    entry.step - 1
  ];
  if (checksum !== undefined) return { ...entry, checksum };
  throw new HistoryError(`step ${entry.step} of ${entry.id} has run, but is no longer in the file.`, {
    location: { file: migration.file },
    hint: 'Restore it.',
  });
}
