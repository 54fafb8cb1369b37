import { randomUUID } from 'node:crypto';
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const CLAIM = /^\.orm-cli-(\d+)-/;

/**
 * Keeps other processes out of a folder. Each contender writes a claim and then looks for others, so two cannot both
 * see none; and since no claim's name is used twice, removing a dead process's claim races with nothing.
 */
export async function lockFolder(
  folder: string,
  timeout: number,
  busy: (pid: string, hint: string) => Error,
  signal?: AbortSignal,
): Promise<() => void> {
  const name = `.orm-cli-${process.pid}-${randomUUID()}`;
  const withdraw = (): void => rmSync(join(folder, name), { force: true });
  const deadline = Date.now() + timeout;
  for (;;) {
    writeFileSync(join(folder, name), '');
    const rival = readdirSync(folder).find((other) => other !== name && isLiveClaim(folder, other));
    if (rival === undefined) return withdraw;
    withdraw();
    if (Date.now() >= deadline || signal?.aborted) {
      const hint = `Wait for it to end. If it is not orm-cli, delete ${join(folder, rival)}.`;
      throw busy(CLAIM.exec(rival)?.[1] ?? '', hint);
    }
    await sleep(50 + Math.random() * 100);
  }
}

function isLiveClaim(folder: string, name: string): boolean {
  const pid = CLAIM.exec(name)?.[1];
  if (pid === undefined) return false;
  try {
    return process.kill(Number(pid), 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EPERM') return true;
    rmSync(join(folder, name), { force: true });
    return false;
  }
}
