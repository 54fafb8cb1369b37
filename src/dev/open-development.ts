import type { Config } from '../config/config';
import type { Content } from '../dialects/shared/catalog/contents';
import { withConnection } from '../dialects/shared/connection/driver';
import { DevelopmentMark } from '../migrations/history/development-mark';
import { History, type Opening } from '../migrations/history/history';
import { reading, writing } from '../migrations/running/open-run';
import type { Run, RunOptions } from '../migrations/running/run';
import { DatabaseError, HistoryError, QuestionError } from '../support/errors';
import { isProjects } from './project-contents';

/** Two runs that create one database at once: PostgreSQL says so in either of two ways. */
const EXISTS = /^(42P04|23505|1007)$/;

export interface DevelopmentOptions extends RunOptions {
  /** The name of the database. It marks one that orm-cli neither made nor found empty as a development database. */
  readonly development?: string;
  /** Go ahead even where values are lost. */
  readonly yes?: boolean;
  /** Asked, without `yes`, where values are lost. Gets one line for each loss. */
  readonly confirm?: (losses: readonly string[]) => Promise<boolean>;
}

/** A development database, under the lock. */
export interface Development {
  readonly run: Run;
  readonly history: History;
  readonly mark: DevelopmentMark;
  /** Whether this run has made it. */
  readonly created: boolean;
  /** Whether the project had nothing in it. */
  readonly isEmpty: boolean;
}

/** Makes the database if it is absent, and refuses one that is not for development. A dry run neither makes nor marks. */
export async function developing<Result>(
  config: Config,
  options: DevelopmentOptions & Opening & { readonly dryRun?: boolean },
  work: (development: Development) => Promise<Result>,
): Promise<Result> {
  let isConnected = false;
  const open = (created: boolean): Promise<Result> =>
    (options.dryRun ? reading : writing)(config, options, async (run, found) => {
      isConnected = true;
      const mark = await DevelopmentMark.find(run, found.tables);
      const isEmpty = await admit(run, found, mark, options.development);
      if (options.dryRun || (mark.isSet && !isEmpty)) return work({ run, history: found, mark, created, isEmpty });
      await run.runtime.prepare();
      await mark.set({ owesSeed: isEmpty });
      return work({ run, history: await History.open(run.session, run.runtime, options), mark, created, isEmpty });
    });
  try {
    return await open(false);
  } catch (error) {
    if (isConnected || options.dryRun || !(error instanceof DatabaseError)) throw error;
    await createAbsent(config, error, options.development);
    return open(true);
  }
}

export async function obtainConsent(losses: readonly string[], { yes, confirm }: DevelopmentOptions): Promise<void> {
  if (losses.length === 0 || yes || (await confirm?.(losses))) return;
  if (confirm) throw new QuestionError('nothing was changed.');
  throw new QuestionError(`this loses values:\n${losses.map((loss) => `  ${loss}`).join('\n')}`, {
    hint: 'Nothing was changed. Pass --yes (in code, `yes: true`) to go ahead.',
  });
}

/** All that the database holds, but for the mark. */
export async function contentsOf({ config, session }: Run): Promise<Record<'history' | 'others', Content[]>> {
  const all = await (await config.dialect.inspector()).contents.list(session, config);
  const isOurs = ({ schema, name }: Content, ...suffixes: string[]): boolean =>
    schema === undefined && suffixes.some((suffix) => name === config.migrationTable + suffix);
  return {
    history: all.filter((each) => isOurs(each, '', '_journal')),
    others: all.filter((each) => !isOurs(each, '', '_journal', '_development')),
  };
}

/** Resolves to whether the project has nothing in the database yet. */
async function admit(run: Run, { state, tables }: History, mark: DevelopmentMark, named?: string): Promise<boolean> {
  const { embedded, label } = run.session;
  if (!embedded) assertNamed(tables.database, named);
  const hasHistory = state.applied.length > 0 || state.unfinished.length > 0;
  const held = hasHistory ? [] : (await contentsOf(run)).others.filter(({ type }) => /table|view|sequence/.test(type));
  if (!hasHistory && held.length === 0) return true;
  if (mark.isSet || embedded || named !== undefined) {
    return !hasHistory && !held.some(isProjects(run.config));
  }
  const why = mark.database === undefined ? 'it is neither empty nor marked' : `its mark is for "${mark.database}"`;
  throw new HistoryError(`${label} is not a development database: ${why}.`, {
    hint: `Nothing was changed. To deploy to it, run \`orm-cli migrate up\`.\nIf it is yours to revert and reset, mark it once: add --development ${tables.database}`,
  });
}

function assertNamed(database: string, named: string | undefined): void {
  if (named === undefined || named === database) return;
  throw new HistoryError(`--development names "${named}", but the database is "${database}".`, {
    hint: 'Nothing was changed. Check that the URL is the one you mean.',
  });
}

/** Throws the failure of the connection again, unless the database's absence was its cause. */
async function createAbsent(config: Config, failure: DatabaseError, named: string | undefined): Promise<void> {
  const { contents } = await config.dialect.inspector();
  const target = (await config.dialect.driver()).targetOf(config);
  const name = target.kind === 'server' ? target.servers[0]?.database : undefined;
  if (name === undefined || !contents.isAbsent(failure)) throw failure;
  assertNamed(name, named);
  const sql = `CREATE DATABASE ${config.dialect.quoteName(name)}`;
  await withConnection(config, (lobby) => lobby.query(sql), { database: contents.lobby }).catch((error: unknown) => {
    if (!(error instanceof DatabaseError)) throw error;
    if (EXISTS.test(String(error.server.errno ?? error.server.sqlState))) return;
    throw new DatabaseError(
      `the database "${name}" does not exist, and cannot be made: ${error.message}`,
      error.server,
      {
        hint: 'Correct its name, or have an administrator create it for this account.',
      },
    );
  });
}
