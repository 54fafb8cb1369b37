import { resolve } from 'node:path';
import type { BaselineOptions, BaselineResult } from '../check/baseline';
import type { CheckOptions, CheckResult } from '../check/options';
import type { Config } from '../config/config';
import type { LoadConfigOptions } from '../config/load-config';
import type { OrmConfig } from '../config/settings';
import type { DevResult } from '../dev/migrate-dev';
import type { ResetResult } from '../dev/reset';
import type { SeedResult } from '../dev/seed';
import type { TestDatabase } from '../dev/test-database';
import type { ExportResult } from '../export/export-schema';
import type { ExportFormat } from '../export/formats';
import type { Resolution, ResolveResult } from '../migrations/commands/resolve';
import type { StatusResult } from '../migrations/commands/status';
import type { Direction } from '../migrations/files/step';
import type { CreateResult } from '../migrations/generation/create-migration';
import type { RunOptions } from '../migrations/running/run';
import type { MigrateResult } from '../migrations/running/tasks/run-tasks';
import type { PullResult } from '../pull/pull-entities';
import { UsageError } from '../support/errors';
import {
  onlyKnown,
  type CreateMigrationOptions,
  type ManagerOptions,
  type MigrateDevOptions,
  type MigrateOptions,
  type MigrationOptions,
  type ResetOptions,
} from './manager-options';

const RUN = ['signal', 'onEvent'] as const;
const MIGRATION = [...RUN, 'dryRun', 'yes'] as const;
const RESET = [...RUN, 'yes', 'development'] as const;
const ANSWERS = ['rename', 'drop', 'allowDrops', 'using', 'backfill', 'default'] as const;

/**
 * The commands of the CLI, as methods. They return results and throw an `OrmError`; none prints, prompts or exits.
 * Each call loads only what it needs, reads the project afresh, and closes the connection that it opens.
 */
export class MigrationManager {
  readonly #cwd: string;
  readonly #source: LoadConfigOptions;

  /** @param config The settings themselves, or the path of a config file. Default: the nearest config file. */
  constructor(config?: OrmConfig | string, options: ManagerOptions = {}) {
    const { cwd = '.', url, env } = onlyKnown(options, ['cwd', 'url', 'env']);
    this.#cwd = resolve(cwd);
    this.#source = {
      cwd: this.#cwd,
      url,
      env,
      ...(typeof config === 'string' ? { file: config } : { settings: config }),
    };
  }

  /**
   * Writes a migration for what changed in the entities. It needs no database.
   * @param name Default: one derived from the changes. A boolean, as a flag without a value gives, is no name.
   * @param options `true` is short for `{ empty: true }`.
   */
  async createMigration(
    name?: string | boolean,
    options: boolean | CreateMigrationOptions = {},
  ): Promise<CreateResult> {
    const { empty, amend, stateOnly, dryRun, online, questioner, ...answers } = onlyKnown(
      typeof options === 'boolean' ? { empty: options } : options,
      ['empty', 'amend', 'stateOnly', 'dryRun', 'online', 'questioner', ...ANSWERS],
    );
    const { createMigration } = await import('../migrations/generation/create-migration');
    return createMigration(await this.#config(), {
      name: typeof name === 'boolean' ? undefined : name,
      empty,
      amend,
      stateOnly,
      dryRun,
      online,
      questioner,
      answers,
    });
  }

  /**
   * Brings a development database to the checkout: makes it, reverts, generates, applies and seeds, each where needed.
   * @param name Of the new migration. Default: one derived from the changes.
   */
  async migrateDev(name?: string, options: MigrateDevOptions = {}): Promise<DevResult> {
    const { signal, onEvent, yes, development, empty, amend, stateOnly, dryRun, online, questioner, ...answers } =
      onlyKnown(options, [...RESET, 'empty', 'amend', 'stateOnly', 'dryRun', 'online', 'questioner', ...ANSWERS]);
    const creation = { name, empty, amend, stateOnly, dryRun, online, questioner, answers };
    const { migrateDev } = await import('../dev/migrate-dev');
    return migrateDev(await this.#config(), { ...creation, signal, onEvent, yes, development });
  }

  /** Empties a development database, applies every migration and runs the seed. */
  async reset(options: ResetOptions = {}): Promise<ResetResult> {
    return (await import('../dev/reset')).resetDatabase(await this.#config(), onlyKnown(options, RESET));
  }

  /** Runs the config's `seed` alone. */
  async seed(options: RunOptions = {}): Promise<SeedResult> {
    return (await import('../dev/seed')).seedDatabase(await this.#config(), onlyKnown(options, RUN));
  }

  /** Applies every pending migration, or reverts **every** applied one, unless `to` or `steps` says where to stop. */
  async migrate(direction: Direction, options: MigrateOptions = {}): Promise<MigrateResult> {
    const { to, steps } = onlyKnown(options, [...MIGRATION, 'to', 'steps']);
    if (direction === 'up') return this.#up(options);
    if (direction === 'down') return this.#down({ ...options, all: to === undefined && steps === undefined });
    throw new UsageError(`the direction must be 'up' or 'down'.`);
  }

  /** Applies one migration, given by its id or a part that only it has. */
  async migrationUp(name: string, options: MigrationOptions = {}): Promise<MigrateResult> {
    return this.#up({ ...onlyKnown(options, MIGRATION), only: migrationName(name) });
  }

  /** Reverts one migration, given by its id or a part that only it has. */
  async migrationDown(name: string, options: MigrationOptions = {}): Promise<MigrateResult> {
    return this.#down({ ...onlyKnown(options, MIGRATION), only: migrationName(name) });
  }

  /** How each migration stands. It writes nothing. */
  async status(): Promise<StatusResult> {
    return (await import('../migrations/commands/status')).migrationStatus(await this.#config());
  }

  /** Corrects the history, running nothing. */
  async resolve(name: string, resolution: Resolution, options: RunOptions = {}): Promise<ResolveResult> {
    const { resolveMigration } = await import('../migrations/commands/resolve');
    return resolveMigration(await this.#config(), migrationName(name), resolution, onlyKnown(options, RUN));
  }

  /** What is wrong with the project comes back as findings, so read `ok`. It throws only where it cannot check. */
  async check(options: CheckOptions = {}): Promise<CheckResult> {
    onlyKnown(options, ['db', 'replay', 'scratchUrl', 'failOn', 'since', 'signal']);
    return (await import('../check/check-project')).checkProject(await this.#config(), options);
  }

  /** Writes or updates entities to say what the database has. What they cannot say is listed in `notPulled`. */
  async pull(options: { readonly out?: string; readonly signal?: AbortSignal } = {}): Promise<PullResult> {
    const { out, signal } = onlyKnown(options, ['out', 'signal']);
    const { pullEntities } = await import('../pull/pull-entities');
    return pullEntities(await this.#config(), { out: out && resolve(this.#cwd, out), signal });
  }

  /** Adopts a database that matches the entities or the baseline, or with `asIs` any. Read `ok`. */
  async baseline(options: BaselineOptions = {}): Promise<BaselineResult> {
    return (await import('../check/baseline')).baseline(await this.#config(), onlyKnown(options, [...RUN, 'asIs']));
  }

  /** The schema of the entities, or with `db` of the database, as text. `out` also writes it to a file. */
  async exportSchema(
    format: ExportFormat,
    options: { readonly db?: boolean; readonly out?: string } = {},
  ): Promise<ExportResult> {
    const { db, out } = onlyKnown(options, ['db', 'out']);
    const { exportSchema } = await import('../export/export-schema');
    return exportSchema(await this.#config(), { format, db, out: out && resolve(this.#cwd, out) });
  }

  /** A new, migrated database for a test, on the configured server or embedded. Calls may overlap. */
  async testDatabase(options: RunOptions = {}): Promise<TestDatabase> {
    return (await import('../dev/test-database')).testDatabase(await this.#config(), onlyKnown(options, RUN));
  }

  async #up(options: MigrateOptions & { only?: string }): Promise<MigrateResult> {
    return (await import('../migrations/commands/migrate-up')).migrateUp(await this.#config(), options);
  }

  async #down(options: MigrateOptions & { only?: string; all?: boolean }): Promise<MigrateResult> {
    return (await import('../migrations/commands/migrate-down')).migrateDown(await this.#config(), options);
  }

  async #config(): Promise<Config> {
    return (await import('../config/load-config')).loadConfig(this.#source);
  }
}

// Without a name, the call would fall back on all migrations, or on the last.
function migrationName(name: unknown): string {
  if (typeof name === 'string') return name;
  throw new UsageError('name the migration, by its id or a part that only it has.');
}
