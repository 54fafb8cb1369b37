import type { Config } from '../../config/config';
import { type Catalog, readCatalog } from '../../dialects/shared/catalog/catalog';
import type { Session } from '../../dialects/shared/connection/session';
import { compareCatalog, withoutNamings } from '../../drift/compare-database';
import { compareIngots } from '../../drift/compare-ingots';
import type { Difference } from '../../ingot/difference';
import { same } from '../../ingot/equality';
import type { ObjectKey } from '../../ingot/object-keys';
import type { Direction, LoadedMigration } from '../../migrations/files/step';
import { foldOnly, type StoredState } from '../../migrations/generation/stored-state';
import { createRun, type RunOptions } from '../../migrations/running/run';
import { runUnrecorded } from '../../migrations/running/tasks/run-tasks';
import { OrmError } from '../../support/errors';
import { notComparedFinding, type Finding } from '../finding';
import { failureFinding, type Pass, replayFinding, unclaimedFinding } from './findings';
import { isReordered, withoutLosses } from './losses';

export interface Setting extends RunOptions {
  readonly session: Session;
  readonly config: Config;
  readonly state: StoredState;
}

/** How the database stands apart from the patches, and since which migration, if that is known. */
interface Departure {
  readonly difference: Difference;
  readonly migration?: LoadedMigration;
}

/** Takes one scratch database through the migrations, in order. */
export class Replay {
  readonly findings: Finding[] = [];
  readonly #patched: ReadonlySet<string>;
  readonly #applied = new Set<string>();
  #departures = new Map<ObjectKey, Departure>();
  #notCompared: readonly string[] = [];
  /** Absent where migrations have run since it was read. */
  #catalog?: Catalog;
  #isPrepared = false;

  constructor(private readonly setting: Setting) {
    this.#patched = new Set(setting.state.patches.map(({ id }) => id));
  }

  /** Runs only the up, and compares nothing. Resolves to whether the database is fit for the next migration. */
  apply(migration: LoadedMigration): Promise<boolean> {
    this.#applied.add(migration.id);
    this.#catalog = undefined;
    return this.#execute(migration, 'up');
  }

  /** Up, down and up. Resolves to whether the database is fit for the next migration. */
  async run(migration: LoadedMigration): Promise<boolean> {
    await this.#prepare(migration);
    const before = this.#catalog ?? (await this.#takeStock());
    const after = await this.#pass(migration, 'up');
    if (!after) return false;
    this.#applied.add(migration.id);
    await this.#compareWithPatches(after, migration);
    this.#catalog = after;
    if (migration.up.some((step) => 'aligns' in step)) return true;

    const reverted = await this.#pass(migration, 'down');
    // A down that was rolled back has done no harm.
    if (!reverted) return (await this.#between(after, await read(this.setting))).length === 0;
    const faults = withoutLosses(await this.#between(before, reverted), before, after, reverted);
    this.#report(migration, 'down', faults);

    // After a faulty down, whatever the second up does wrong has been explained.
    const again = await this.#pass(migration, 'second up', faults.length > 0);
    if (!again) return false;
    if (faults.length === 0) this.#report(migration, 'second up', await this.#between(after, again));
    this.#catalog = again;
    return true;
  }

  conclude(): Finding[] {
    const unclaimed = [...this.#departures.values()].flatMap(({ difference, migration }) =>
      migration && !this.#patched.has(migration.id) ? unclaimedFinding(difference, migration, this.setting.config) : [],
    );
    return [...this.findings, ...unclaimed, ...this.#notCompared.map(notComparedFinding)];
  }

  /** What TypeORM makes on connecting is not the work of its first migration, whose `down` rightly leaves it. */
  async #prepare({ up: [step] }: LoadedMigration): Promise<void> {
    if (this.#isPrepared || step?.kind !== 'opaque' || !step.prepare || step.aligns) return;
    const { session, config } = this.setting;
    await step.prepare(await createRun(session, config, this.setting));
    [this.#isPrepared, this.#catalog] = [true, undefined];
  }

  async #takeStock(): Promise<Catalog> {
    const catalog = await read(this.setting);
    await this.#compareWithPatches(catalog);
    return catalog;
  }

  async #pass(migration: LoadedMigration, pass: Pass, mayFail = false): Promise<Catalog | undefined> {
    return (await this.#execute(migration, pass, mayFail)) ? read(this.setting) : undefined;
  }

  async #execute(migration: LoadedMigration, pass: Pass, mayFail = false): Promise<boolean> {
    const { session, config, signal, onEvent } = this.setting;
    const direction: Direction = pass === 'down' ? 'down' : 'up';
    signal?.throwIfAborted();
    try {
      await runUnrecorded(session, config, migration, direction, { signal, onEvent });
      return true;
    } catch (error) {
      if (signal?.aborted || !(error instanceof OrmError)) throw error;
      if (!mayFail) this.findings.push(failureFinding(error, migration, pass));
      return false;
    }
  }

  /** Blames a migration for the departures that it causes, and for those that its patch should have ended. */
  async #compareWithPatches(catalog: Catalog, migration?: LoadedMigration): Promise<void> {
    const { session, config, state } = this.setting;
    const hasPatch = migration !== undefined && this.#patched.has(migration.id);
    const comparison = withoutNamings(
      await compareCatalog(session, config, foldOnly(state, this.#applied), catalog),
      catalog,
    );
    const departures = comparison.differences.map((difference): Departure => {
      const known = this.#departures.get(difference.key);
      const isAsBefore = known && same(known.difference.expected, difference.expected);
      const isSameFault = isAsBefore && same(known.difference.found, difference.found);
      // A patch that leaves an object alone is not to blame for renaming its column, or its table.
      return isSameFault || (isAsBefore && hasPatch) ? { ...known, difference } : { difference, migration };
    });
    const own = departures.filter((departure) => departure.migration === migration);
    if (hasPatch)
      this.#report(
        migration,
        'up',
        own.map(({ difference }) => difference),
      );
    this.#departures = new Map(departures.map((departure) => [departure.difference.key, departure]));
    this.#notCompared = comparison.notCompared;
  }

  async #between(expected: Catalog, found: Catalog): Promise<readonly Difference[]> {
    const { differences } = await compareIngots(this.setting.session, expected.ingot, found.ingot);
    return differences.filter((difference) => !isReordered(difference));
  }

  #report(migration: LoadedMigration, pass: Pass, faults: readonly Difference[]): void {
    for (const fault of faults) this.findings.push(replayFinding(fault, migration, pass, this.setting.config));
  }
}

/** Every schema of a scratch database is ours. */
function read({ session, config }: Setting): Promise<Catalog> {
  return readCatalog(session, config, 'all');
}
