import { setTimeout as sleep } from 'node:timers/promises';
import { DatabaseError, MigrationError } from '../../support/errors';
import type { Run } from './run';

/** Between attempts at a busy table. Traffic that queued behind the statement gets through in these. */
const RETRY_PAUSES_MS = [250, 500, 1000, 2000, 4000, 5000];
const CANCEL_AGAIN_MS = 1000;

export const ATTEMPTS = RETRY_PAUSES_MS.length + 1;

export function assertNotInterrupted({ signal, lateQueries: [late] }: Run): void {
  if (late) throw late;
  if (signal?.aborted) throw new MigrationError('interrupted.', { hint: 'Run the same command again to go on.' });
}

/** Resolves to whether the condition came true within `waitTimeout`. */
export async function pollUntil(run: Run, condition: () => Promise<boolean>): Promise<boolean> {
  const deadline = Date.now() + run.config.waitTimeout;
  for (let interval = 20; !(await condition()); interval = Math.min(1.5 * interval, 500)) {
    if (Date.now() >= deadline) return false;
    await pause(run, interval * (0.5 + Math.random()));
  }
  return true;
}

/** Tries again while the attempt fails only for want of a lock. A failed attempt must leave nothing behind. */
export async function retrying(
  run: Run,
  id: string,
  attempt: (isFirst: boolean) => Promise<void>,
  mayRetry = () => true,
): Promise<void> {
  for (const [index, milliseconds] of RETRY_PAUSES_MS.entries()) {
    try {
      return await attempt(index === 0);
    } catch (error) {
      if (!(error instanceof DatabaseError && run.runtime.isLockFailure(error) && mayRetry())) throw error;
    }
    run.emit({ kind: 'retrying', id, attempt: index + 2, attempts: ATTEMPTS });
    await pause(run, milliseconds);
  }
  return attempt(false);
}

/** Has the server cancel the work's statement if the run is interrupted meanwhile. */
export async function cancellable<Result>(run: Run, work: () => Promise<Result>): Promise<Result> {
  assertNotInterrupted(run);
  const requests: Promise<void>[] = [];
  let timer: NodeJS.Timeout | undefined;
  // A request that overtakes its statement is lost, so it is repeated.
  const cancel = (): void => {
    requests.push(run.session.cancel());
    timer = setTimeout(cancel, CANCEL_AGAIN_MS);
  };
  run.signal?.addEventListener('abort', cancel);
  try {
    return await work();
  } finally {
    run.signal?.removeEventListener('abort', cancel);
    clearTimeout(timer);
    // A late one would hit the statements that tidy up.
    await Promise.all(requests);
  }
}

async function pause(run: Run, milliseconds: number): Promise<void> {
  await sleep(milliseconds, undefined, { signal: run.signal }).catch(() => undefined);
  assertNotInterrupted(run);
}
