import type { Config } from '../config/config';
import { loadSchema } from '../entities/load-schema';
import { listMigrationFiles } from '../migrations/files/list-files';
import { loadMigrations } from '../migrations/files/load-migrations';
import { readStoredState } from '../migrations/generation/stored-state';
import { OrmError, ProblemsError, type Problem } from '../support/errors';
import { addedSince } from './added-since';
import { FINDING_CODES, type Finding, type FindingCode } from './finding';
import { hazardFindings, hazardKindsOf } from './hazard-findings';
import type { CheckOptions, CheckResult } from './options';
import { unmigratedChanges } from './unmigrated-changes';

/** Whatever is wrong with the project is a finding. It throws only where a check cannot be made. */
export async function checkProject(config: Config, options: CheckOptions = {}): Promise<CheckResult> {
  const failOn = hazardKindsOf(options.failOn ?? []);
  const files = listMigrationFiles(config.migrations);
  const isAdded = options.since !== undefined && files.length > 0 ? addedSince(options.since, config.migrations) : undefined;

  const schema = await attempt('entity-invalid', () => loadSchema(config));
  const state = await attempt('patch-damaged', () => readStoredState(config));
  const migrations = await attempt('migration-invalid', () => loadMigrations(config, files));
  const hazards = (migrations.value ?? [])
    .filter(({ file }) => (isAdded ? isAdded(file) : failOn.length > 0))
    .flatMap((migration) => hazardFindings(migration, failOn))
    .filter(({ severity }) => isAdded || severity === 'error');

  const findings = [
    ...schema.findings,
    ...(schema.value?.warnings ?? []).map((warning): Finding => ({ code: 'entity-warning', severity: 'warning', ...warning })),
    ...state.findings,
    ...migrations.findings,
    ...(schema.value && state.value ? unmigratedChanges(state.value.ingot, schema.value) : []),
    ...hazards,
  ];
  return { ok: findings.every(({ severity }) => severity !== 'error'), findings };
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
    const problems: readonly (Problem & { code?: string })[] = error instanceof ProblemsError ? error.problems : [error];
    const findings = problems.map(({ code, message, location }): Finding => {
      return { code: FINDING_CODES.find((known) => known === code) ?? usualCode, severity: 'error', message, location, hint: error.hint };
    });
    return { findings };
  }
}
