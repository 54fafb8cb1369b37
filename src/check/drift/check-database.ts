import type { Config } from '../../config/config';
import { withConnection } from '../../dialects/driver';
import { type Difference, differences } from '../../ingot/difference';
import { foldOnly, readStoredState } from '../../migrations/generation/stored-state';
import { type MigrationState, type MigrationStatus, migrationStatus } from '../../migrations/running/status';
import { PatchError } from '../../support/errors';
import type { Finding } from '../finding';
import { compareDatabase } from './compare-database';
import { driftFinding, notComparedFinding } from './findings';
import { historyFindings } from './history-findings';

const ADOPT = 'put the change in a migration, and record that here with `orm-cli migrate resolve ID --applied`.';

const HINTS = {
  missing: `Create it again, or ${ADOPT}`,
  extra: `Drop it, list it under "ignore" in the config, or ${ADOPT}`,
  changed: `Change it back, or ${ADOPT}`,
};

/** Checks a database's history against the files, and its schema against what its applied migrations claim. */
export async function checkDatabase(config: Config): Promise<Finding[]> {
  const { migrations } = await migrationStatus(config);
  const findings = historyFindings(migrations);
  if (migrations.some(({ file }) => file === undefined)) {
    return [...findings, notComparedFinding('the schema, since it is not known what a migration without a file did')];
  }
  try {
    return [...findings, ...(await driftFindings(config, migrations))];
  } catch (error) {
    if (!(error instanceof PatchError)) throw error;
    const [problem] = error.problems;
    const finding = notComparedFinding(`the schema, since the patches of the applied migrations do not fit: ${problem?.message}`);
    return [...findings, { ...finding, severity: 'error' }];
  }
}

async function driftFindings(config: Config, migrations: readonly MigrationStatus[]): Promise<Finding[]> {
  const state = readStoredState(config);
  const idsIn = (...states: MigrationState[]): Set<string> =>
    new Set(migrations.filter((each) => states.includes(each.state)).map(({ id }) => id));
  const [applied, begun] = [idsIn('applied', 'edited'), idsIn('applied', 'edited', 'half-applied', 'half-reverted')];
  const expected = foldOnly(state, applied);
  const comparison = await withConnection(config, (connection) => compareDatabase(connection, config, expected));

  // What a migration that stopped halfway is changing is in neither of its two states.
  const inFlux = new Set(begun.size > applied.size ? differences(expected, foldOnly(state, begun)).map(({ key }) => key) : []);
  const isSettled = ({ key }: Difference): boolean => !inFlux.has(key);
  return [
    ...comparison.differences.filter(isSettled).map((each) => driftFinding(each, config, 'the migrations', HINTS)),
    ...(inFlux.size > 0 ? [notComparedFinding('the objects that an unfinished migration changes')] : []),
    ...comparison.notCompared.map(notComparedFinding),
  ];
}
