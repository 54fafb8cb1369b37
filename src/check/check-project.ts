import type { Config } from '../config/config';
import { loadSchema, type LoadedSchema } from '../entities/load-schema';
import { listMigrationFiles } from '../migrations/files/list-files';
import { loadMigrations } from '../migrations/files/load-migrations';
import type { LoadedMigration } from '../migrations/files/step';
import { readStoredState, type StoredState } from '../migrations/generation/stored-state';
import { OrmError, ProblemsError, UsageError, type PatchProblem, type Problem } from '../support/errors';
import { addedSince } from './added-since';
import { notComparedFinding, type Finding, type FindingCode } from './finding';
import { hazardFindings, hazardKindsOf } from './hazard-findings';
import { judgeSteps } from './judge-steps';
import type { CheckOptions, CheckResult } from './options';
import { unmigratedChanges } from './unmigrated-changes';

/** Whatever is wrong with the project is a finding. It throws only where a check cannot be made. */
export async function checkProject(config: Config, options: CheckOptions = {}): Promise<CheckResult> {
  const failOn = hazardKindsOf(options.failOn ?? []);
  if (options.scratchUrl !== undefined && !options.replay) {
    throw new UsageError('--scratch-url names the database for a replay.', { hint: 'Add --replay.' });
  }
  const files = listMigrationFiles(config.migrations);
  const isAdded =
    options.since !== undefined && files.length > 0 ? addedSince(options.since, config.migrations) : undefined;

  const schema = await attempt('entity-invalid', () => loadSchema(config));
  const state = await attempt('patch-damaged', () => readStoredState(config));
  const migrations = await attempt('migration-invalid', () => loadMigrations(config, files));
  const patched = new Set(state.value?.patches.map(({ id }) => id));
  const hazards = (migrations.value ?? [])
    .filter(({ file }) => (isAdded ? isAdded(file) : failOn.length > 0))
    .map((migration) => judgeSteps(migration, config, !state.value || patched.has(migration.id)))
    .flatMap((migration) => hazardFindings(migration, failOn))
    .filter(({ severity }) => isAdded || severity !== 'warning');

  const project = { schema: schema.value, state: state.value, migrations: migrations.value, isAdded };
  const findings = [
    ...schema.findings,
    ...(schema.value?.warnings ?? []).map((warning): Finding => ({
      code: 'entity-warning',
      severity: 'warning',
      ...warning,
    })),
    ...state.findings,
    ...migrations.findings,
    ...(schema.value && state.value ? unmigratedChanges(state.value.ingot, schema.value, config) : []),
    ...hazards,
    ...(options.db || options.replay ? await onlineFindings(config, project, options) : []),
  ];
  return { ok: findings.every(({ severity }) => severity !== 'error'), findings };
}

/** Whatever of it could be loaded. */
interface Project {
  readonly schema?: LoadedSchema;
  readonly state?: StoredState;
  readonly migrations?: readonly LoadedMigration[];
  readonly isAdded?: (file: string) => boolean;
}

/** The offline check loads no driver and no catalog reader. */
async function onlineFindings(given: Config, project: Project, options: CheckOptions): Promise<Finding[]> {
  const { schema, state, migrations, isAdded } = project;
  const { db, replay, scratchUrl, signal, onEvent } = options;
  if (!state || !migrations) return [notComparedFinding('any database, until the files of the migrations are mended')];
  const config = { ...given, ignore: schema?.ignore ?? given.ignore };
  const findings: Finding[][] = [];
  if (db) {
    const { checkDatabase } = await import('./database/check-database');
    findings.push(await checkDatabase(config, state, { signal, onEvent, locate: schema?.locate }));
  }
  if (replay) {
    const { checkReplay } = await import('./replay/check-replay');
    findings.push(await checkReplay(config, state, migrations, { signal, onEvent, scratchUrl, isAdded }));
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
