import type { Config } from '../config/config';
import { loadSchema, type LoadedSchema } from '../entities/load-schema';
import { EMPTY_INGOT } from '../ingot/ingot';
import { compareIds, listMigrationFiles } from '../migrations/files/list-files';
import { loadMigrations } from '../migrations/files/load-migrations';
import type { LoadedMigration } from '../migrations/files/step';
import { withStanding } from '../migrations/generation/standing';
import { readStoredState, type StoredState } from '../migrations/generation/stored-state';
import { missingDefaults } from '../migrations/generation/unstated-defaults';
import { findMigrations } from '../migrations/typeorm/reconcile';
import type { HazardKind } from '../plan/hazard';
import { OrmError, ProblemsError, UsageError, type PatchProblem, type Problem } from '../support/errors';
import { notComparedFinding, type Finding, type FindingCode } from './finding';
import { hazardFindings, hazardKindsOf } from './hazard-findings';
import { judgeSteps } from './judge-steps';
import { knownFindings } from './known-findings';
import type { CheckOptions, CheckResult } from './options';
import type { Base } from './since/base';
import { unmigratedChanges } from './unmigrated-changes';

/** Whatever is wrong with the project is a finding. It throws only where a check cannot be made. */
export async function checkProject(config: Config, options: CheckOptions = {}): Promise<CheckResult> {
  const failOn = hazardKindsOf(options.failOn ?? []);
  if (options.scratchUrl !== undefined && !options.replay) {
    throw new UsageError('--scratch-url names the database for a replay.', { hint: 'Add --replay.' });
  }
  const base = options.since === undefined ? undefined : await openBase(config, options.since);
  try {
    const findings = (await findAll(config, base, failOn, options)).map(
      (finding) => base?.relocate(finding) ?? finding,
    );
    return { ok: findings.every(({ severity }) => severity !== 'error'), findings };
  } finally {
    base?.release();
  }
}

async function openBase(config: Config, revision: string): Promise<Base | undefined> {
  const { Base } = await import('./since/base');
  try {
    return new Base(config, revision);
  } catch (error) {
    // A project without migrations may have no commit yet either.
    if (error instanceof UsageError && listMigrationFiles(config.migrations).length === 0) return undefined;
    throw error;
  }
}

async function findAll(
  config: Config,
  base: Base | undefined,
  failOn: readonly HazardKind[],
  options: CheckOptions,
): Promise<Finding[]> {
  const files = listMigrationFiles(config.migrations);
  const schema = await attempt('entity-invalid', () => loadSchema(config));
  const state = await attempt('patch-damaged', () => readStoredState(config));
  const migrations = await attempt('migration-invalid', async () =>
    loadMigrations(config, await findMigrations(config, files)),
  );
  const patched = new Set(state.value?.patches.map(({ id }) => id));
  const hazards = (migrations.value ?? [])
    .filter((migration) => base?.lacks(migration) ?? failOn.length > 0)
    .map((migration) => judgeSteps(migration, config, !state.value || patched.has(migration.id)))
    .flatMap((migration) => hazardFindings(migration, failOn))
    .filter(({ severity }) => base || severity !== 'warning');
  const stored = state.value?.ingot ?? EMPTY_INGOT;
  const read =
    schema.value && withStanding(schema.value, { ingot: stored, known: state.value?.known ?? new Map() }, config);
  const warnings = read ? [...read.warnings, ...missingDefaults(read, stored), ...(await read.slips())] : [];

  const own = { state: state.value, migrations: migrations.value };
  const merged = base ? await mergeWith(base, own, config) : { ...own, findings: [] };
  const project = { schema: schema.value, state: state.value, merged, base };
  const unmigrated = read && state.value ? unmigratedChanges(stored, read, config) : [];
  return [
    ...schema.findings,
    ...warnings.map((warning): Finding => ({ code: 'entity-warning', severity: 'warning', ...warning })),
    ...state.findings,
    ...migrations.findings,
    ...unmigrated,
    ...(read?.known && state.value ? knownFindings(read.known, state.value, config, unmigrated.length === 0) : []),
    ...merged.findings,
    ...hazards,
    ...(options.db || options.replay ? await onlineFindings(config, project, options) : []),
  ];
}

/** Whatever of it could be loaded. */
interface Folder {
  readonly state?: StoredState;
  readonly migrations?: readonly LoadedMigration[];
}

interface Project {
  readonly schema?: LoadedSchema;
  readonly state?: StoredState;
  /** With what the base has gained. */
  readonly merged: Folder;
  readonly base?: Base;
}

/** The migrations as they will be after the merge, and what would then stop a deploy. */
async function mergeWith(base: Base, own: Folder, config: Config): Promise<Folder & { findings: readonly Finding[] }> {
  if (!own.migrations) return { ...own, findings: [] };
  const { findings, arrived } = await base.compare(own.migrations);
  if (arrived.length === 0 || !own.state) return { ...own, findings };
  const folder = base.mergedFolder(own.migrations, arrived);
  const state = await attempt('patch-damaged', () => readStoredState({ ...config, migrations: folder }));
  const migrations = [...own.migrations, ...arrived].sort((left, right) => compareIds(left.id, right.id));
  return { state: state.value, migrations, findings: [...findings, ...state.findings] };
}

/** The offline check loads no driver and no catalog reader. */
async function onlineFindings(given: Config, project: Project, options: CheckOptions): Promise<Finding[]> {
  const { schema, state, merged, base } = project;
  const { db, replay, scratchUrl, signal, onEvent } = options;
  if (!state || !merged.state || !merged.migrations)
    return [notComparedFinding('any database, until the files of the migrations are mended')];
  const config = { ...given, ignore: schema?.ignore ?? given.ignore };
  const findings: Finding[][] = [];
  if (db) {
    const { checkDatabase } = await import('./database/check-database');
    findings.push(await checkDatabase(config, state, { signal, onEvent, locate: schema?.locate }));
  }
  if (replay) {
    const { checkReplay } = await import('./replay/check-replay');
    const isAdded = base?.lacks.bind(base);
    findings.push(await checkReplay(config, merged.state, merged.migrations, { signal, onEvent, scratchUrl, isAdded }));
  }
  return findings.flat();
}

/** Turns a failure to load into findings, so that one run reports the entities, the patches and the migrations. */
async function attempt<Value>(
  usualCode: FindingCode,
  load: () => Value | Promise<Value>,
): Promise<{ value?: Value; findings: Finding[] }> {
  try {
    return { value: await load(), findings: [] };
  } catch (error) {
    if (!(error instanceof OrmError) || error.code === 'config') throw error;
    const problems: readonly (Problem & Partial<PatchProblem>)[] =
      error instanceof ProblemsError ? error.problems : [{ message: error.message, location: error.location }];
    return {
      findings: problems.map((problem) => ({ code: usualCode, severity: 'error', hint: error.hint, ...problem })),
    };
  }
}
