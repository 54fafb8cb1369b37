import type { Config } from '../../config/config';
import { type Catalog, readCatalog } from '../../dialects/catalog';
import type { Session } from '../../dialects/session';
import { type Difference, differences } from '../../ingot/difference';
import { same } from '../../ingot/equality';
import { EMPTY_INGOT, type Ingot } from '../../ingot/ingot';
import type { ObjectKey } from '../../ingot/objects';
import type { Direction, LoadedMigration } from '../../migrations/files/step';
import { foldOnly, type StoredState } from '../../migrations/generation/stored-state';
import type { RunOptions } from '../../migrations/running/run';
import { runUnrecorded } from '../../migrations/running/run-tasks';
import { OrmError } from '../../support/errors';
import { compareCatalog } from '../drift/compare-database';
import { compareIngots } from '../drift/compare-ingots';
import { notComparedFinding, type Finding } from '../finding';
import { failureFinding, type Pass, replayFinding, unclaimedFinding } from './findings';

export interface Setting extends RunOptions {
  readonly session: Session;
  readonly config: Config;
  readonly state: StoredState;
}

/** How the database stands apart from the patches, and since which migration. */
interface Departure {
  readonly difference: Difference;
  readonly migration: LoadedMigration;
}

/** Takes one scratch database through the migrations, in order. */
export class Replay {
  readonly findings: Finding[] = [];
  readonly #patched: ReadonlySet<string>;
  readonly #applied = new Set<string>();
  #claimed = EMPTY_INGOT;
  #departures = new Map<ObjectKey, Departure>();
  #notCompared: readonly string[] = [];

  private constructor(
    private readonly setting: Setting,
    private catalog: Catalog,
  ) {
    this.#patched = new Set(setting.state.patches.map(({ id }) => id));
  }

  static async start(setting: Setting): Promise<Replay> {
    return new Replay(setting, await read(setting));
  }

  /** Resolves to whether the database is fit for the next migration. */
  async run(migration: LoadedMigration): Promise<boolean> {
    const before = this.catalog;
    const after = await this.#pass(migration, 'up');
    if (!after) return false;
    await this.#compareWithPatch(migration, after);

    const reverted = await this.#pass(migration, 'down');
    if (!reverted) return false;
    const left = await this.#between(before, reverted);
    const dropped = droppedKeys(before.ingot, after.ingot);
    const faults = left.filter((each) => !(dropped.has(each.key) && cameBackNullable(each)));
    this.#report(migration, 'down', faults);

    // After a faulty down, whatever the second up does wrong has been explained.
    const again = await this.#pass(migration, 'second up', faults.length > 0);
    if (!again) return false;
    if (faults.length === 0) this.#report(migration, 'second up', await this.#between(after, again));
    this.catalog = again;
    return true;
  }

  conclude(): Finding[] {
    const unclaimed = [...this.#departures.values()].filter(({ migration }) => !this.#patched.has(migration.id));
    return [
      ...this.findings,
      ...unclaimed.map(({ difference, migration }) => unclaimedFinding(difference, migration, this.setting.config)),
      ...this.#notCompared.map(notComparedFinding),
    ];
  }

  async #pass(migration: LoadedMigration, pass: Pass, mayFail = false): Promise<Catalog | undefined> {
    const { session, config, signal, onEvent } = this.setting;
    const direction: Direction = pass === 'down' ? 'down' : 'up';
    signal?.throwIfAborted();
    try {
      await runUnrecorded(session, config, migration, direction, { signal, onEvent });
    } catch (error) {
      if (signal?.aborted || !(error instanceof OrmError)) throw error;
      if (!mayFail) this.findings.push(failureFinding(error, migration, pass));
      return undefined;
    }
    return read(this.setting);
  }

  /** Blames a migration for the departures that it causes, and for those that its patch should have ended. */
  async #compareWithPatch(migration: LoadedMigration, catalog: Catalog): Promise<void> {
    const { session, config, state } = this.setting;
    const hasPatch = this.#patched.has(migration.id);
    this.#applied.add(migration.id);
    if (hasPatch) this.#claimed = foldOnly(state, this.#applied);
    const comparison = await compareCatalog(session, config, this.#claimed, catalog);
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
    return (await compareIngots(this.setting.session, expected.ingot, found.ingot)).differences;
  }

  #report(migration: LoadedMigration, pass: Pass, faults: readonly Difference[]): void {
    for (const fault of faults) this.findings.push(replayFinding(fault, migration, pass, this.setting.config));
  }
}

/** Every schema of a scratch database is ours. */
function read({ session, config }: Setting): Promise<Catalog> {
  return readCatalog(session, config, 'all');
}

function droppedKeys(before: Ingot, after: Ingot): Set<ObjectKey> {
  return new Set(differences(before, after).flatMap(({ key, found }) => (found ? [] : key)));
}

/** The rows have no value for a dropped column, so a down may have to bring it back without its NOT NULL. */
function cameBackNullable({ expected, found }: Difference): boolean {
  if (expected?.kind !== 'column' || found?.kind !== 'column') return false;
  return same({ ...expected.definition, nullable: true }, found.definition);
}
