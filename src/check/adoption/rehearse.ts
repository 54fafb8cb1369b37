import type { Config } from '../../config/config';
import { compareDatabase } from '../../drift/compare-database';
import type { Ingot } from '../../ingot/ingot';
import type { ObjectKind } from '../../ingot/objects';
import type { LoadedMigration } from '../../migrations/files/step';
import type { Alignment } from '../../migrations/generation/migration-source';
import { align, ALIGNING_PASSES } from '../../migrations/running/align';
import { createRun } from '../../migrations/running/run';
import { runUnrecorded } from '../../migrations/running/tasks/run-tasks';
import { OrmError } from '../../support/errors';
import type { Finding } from '../finding';
import { openScratch } from '../replay/scratch-database';

export interface Rehearsal {
  /** Absent where the older migrations build all of the adopted database. */
  readonly alignment?: Alignment;
  readonly findings: readonly Finding[];
}

/**
 * Builds a new database from the older migrations, to learn what was done by hand to the adopted one, and proves that
 * the baseline can do the same. The `hidden` kinds could not be read there, so their absence proves nothing.
 */
export async function rehearse(
  config: Config,
  older: readonly LoadedMigration[],
  adopted: Ingot,
  { hidden = [], signal }: { readonly hidden?: readonly ObjectKind[]; readonly signal?: AbortSignal },
): Promise<Rehearsal> {
  const keys = new Set<string>();
  const alignment = (): Alignment => (keys.size > 0 ? { keys: [...keys].sort() } : {});
  try {
    const { session, release } = await openScratch(config, undefined);
    try {
      for (const migration of older) await runUnrecorded(session, config, migration, 'up', { signal });
      for (let pass = 0; pass < ALIGNING_PASSES; pass++) {
        const { differences } = await compareDatabase(session, config, adopted);
        const gap = differences.filter(({ expected, found }) => expected || (found && !hidden.includes(found.kind)));
        if (gap.length === 0) break;
        for (const { key } of gap) keys.add(key);
        await align(await createRun(session, config, { signal }), adopted, [...keys]);
      }
    } finally {
      await release();
    }
    return { alignment: keys.size > 0 ? alignment() : undefined, findings: [] };
  } catch (error) {
    if (signal?.aborted || !(error instanceof OrmError)) throw error;
    return { alignment: alignment(), findings: [unprovedFinding(error, keys.size > 0)] };
  }
}

function unprovedFinding({ message }: OrmError, isBuilt: boolean): Finding {
  return {
    code: 'replay-failed',
    severity: 'warning',
    message: `a new database may not end equal to this one, since a trial failed: ${message}`,
    hint: isBuilt
      ? '`migrate up` will stop there too. Make that change in a migration whose id comes before the baseline, and mark it applied here.'
      : 'The baseline adds and changes what a database lacks, but cannot know what was dropped by hand. `orm-cli check --replay` shows that.',
  };
}
