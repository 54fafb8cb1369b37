import type { Config } from '../../config/config';
import { withConnection } from '../../dialects/shared/connection/driver';
import type { Session } from '../../dialects/shared/connection/session';
import { DatabaseError, type Problem } from '../../support/errors';
import { History, type Opening } from '../history/history';
import { createRun, type Run, type RunOptions } from './run';
import { pollUntil } from './waiting';

type Work<Result> = (run: Run, history: History) => Promise<Result>;

/** Connects and reads the history. It takes no lock, so the work must write nothing. */
export function reading<Result>(config: Config, options: RunOptions, work: Work<Result>): Promise<Result> {
  return connected(config, options, async (run) => work(run, await History.open(run.session, run.runtime)));
}

/** Connects, takes the lock, and only then reads the history. */
export function writing<Result>(config: Config, options: RunOptions & Opening, work: Work<Result>): Promise<Result> {
  return connected(config, options, async (run) => {
    const { lock } = run.runtime;
    try {
      const caveat = await lock.caveat();
      if (caveat !== undefined) run.warn({ message: caveat });
      await acquire(run);
      const result = await work(run, await History.open(run.session, run.runtime, options));
      if (await lock.release()) return result;
      const hint = 'Check the outcome with `orm-cli migrate status`. No step may release locks or discard the session.';
      throw new DatabaseError(
        'the migration lock was lost during the run, so another may have overlapped.',
        {},
        { hint },
      );
    } finally {
      // After a failure the lock ends with the connection.
      await lock.close();
    }
  });
}

function connected<Result>(config: Config, options: RunOptions, work: (run: Run) => Promise<Result>): Promise<Result> {
  const use = async (session: Session, warnings: readonly Problem[]): Promise<Result> => {
    options.onEvent?.({ kind: 'connected', database: session.label });
    const run = await createRun(session, config, options);
    for (const warning of warnings) run.warn(warning);
    return work(run);
  };
  return withConnection(config, use, { signal: options.signal });
}

// Polled, because a session that waits inside the server holds a snapshot, and deadlocks with a concurrent index build.
export async function acquire(run: Run): Promise<void> {
  const { lock } = run.runtime;
  let holder: string | undefined;
  const acquired = await pollUntil(run, async () => {
    if (await lock.tryAcquire()) return true;
    if (holder === undefined && (holder = await lock.holder())) run.emit({ kind: 'waiting', holder });
    return false;
  });
  if (acquired) return;
  holder = (await lock.holder()) ?? holder ?? 'another session';
  const hint =
    'Wait for that run, or end its session if it is stuck. "waitTimeout" in the config sets how long to wait.';
  throw new DatabaseError(
    `${holder} still holds the migration lock after ${run.config.waitTimeout / 1000} s.`,
    {},
    { hint },
  );
}
