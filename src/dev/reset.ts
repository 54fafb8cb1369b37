import type { Config } from '../config/config';
import { displayName } from '../ingot/names';
import { loadMigrations } from '../migrations/files/load-migrations';
import { readStoredState } from '../migrations/generation/stored-state';
import type { Version } from '../migrations/history/development-mark';
import { History } from '../migrations/history/history';
import type { Run } from '../migrations/running/run';
import { checkTask } from '../migrations/running/tasks/check-task';
import { taskOf } from '../migrations/running/tasks/task';
import { carryOut } from './carry-out';
import { holdsValues } from './holds-values';
import { contentsOf, developing, obtainConsent, type Development, type DevelopmentOptions } from './open-development';
import { effectsOf, type Target } from './plan/effects';
import { isProjects } from './project-contents';
import { loadSeed, runSeed, type SeedResult } from './seed';

export interface ResetResult extends SeedResult {
  /** Whether the database was absent. */
  readonly created: boolean;
  /** Such as `table people`. */
  readonly dropped: readonly string[];
  readonly applied: readonly { readonly id: string }[];
  /** One line for each table that had rows. */
  readonly losses: readonly string[];
}

/** Empties a development database, migrates it and seeds it. It needs no right to drop the database itself. */
export async function resetDatabase(config: Config, options: DevelopmentOptions = {}): Promise<ResetResult> {
  // A checkout that cannot be built is no reason to lose the rows.
  readStoredState(config);
  const migrations = await loadMigrations(config);
  const seed = await loadSeed(config);
  return developing(config, { ...options, discarding: true }, async (development) => {
    const { run, mark, created } = development;
    const applies = migrations.map((migration) => taskOf(run, migration, 'up'));
    for (const task of applies) await checkTask(run, task);

    const made = await madeBy(development, migrations);
    const names = (targets: readonly Target[]): Set<string> => new Set(targets.flatMap((each) => nameOf(run, each)));
    const { history, others } = await contentsOf(run);
    const doomed = others.filter(isProjects(config, names(made), names(toleratedBy(run, migrations))));
    const losses: string[] = [];
    for (const table of doomed.filter(({ type }) => type === 'table')) {
      if (await holdsValues(run, table.identity)) losses.push(`resetting deletes the rows of ${displayName(table)}`);
    }
    await obtainConsent(losses, options);

    await run.runtime.prepare();
    await (
      await config.dialect.inspector()
    ).contents.drop(run.session, [...history, ...doomed], {
      first: mark.setting({ owesSeed: true }),
      comesBack: (name) => name !== '' && made.some(({ member }) => member === name),
    });
    const emptied = { ...development, history: await History.open(run.session, run.runtime) };
    await carryOut(emptied, { reverts: [], applies }, false);
    if (seed) await runSeed(run, seed, mark.setting({ owesSeed: false }));
    else await mark.set({ owesSeed: false });
    return {
      database: run.session.label,
      created,
      dropped: doomed.map((each) => `${each.type} ${displayName(each)}`),
      applied: migrations.map(({ id }) => ({ id })),
      losses,
      seeded: seed !== undefined,
      warnings: run.warnings,
    };
  });
}

/** What the migrations of the checkout create, and those of other branches that the database has had. */
async function madeBy({ run, mark }: Development, current: readonly Version[]): Promise<Target[]> {
  const versions = [...current];
  for (const { id, checksum } of await mark.list()) {
    if (!current.some((each) => each.checksum === checksum)) versions.push(...(await mark.versionsOf(id)));
  }
  return versions
    .flatMap(({ up }) => up.flatMap((step) => effectsOf(step, run.capabilities.quoting)))
    .flatMap((effect) => (effect.kind === 'rename' ? effect.to : effect.kind === 'create' ? effect.target : []));
}

/** What the migrations create only if it is not there. */
function toleratedBy({ capabilities }: Run, migrations: readonly Version[]): Target[] {
  return migrations
    .flatMap(({ up }) => up.flatMap((step) => effectsOf(step, capabilities.quoting)))
    .flatMap((effect) => (effect.target?.ifAbsent ? effect.target : []));
}

function nameOf({ config }: Run, { object, member }: Target): string[] {
  if (member !== undefined) return [];
  return [object.slice(object.length > 1 && object[0] === (config.schema ?? 'public') ? 1 : 0).join('.')];
}
