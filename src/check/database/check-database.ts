import type { Config } from '../../config/config';
import { withConnection } from '../../dialects/shared/connection/driver';
import { compareDatabase } from '../../drift/compare-database';
import { type Difference, differences } from '../../ingot/difference';
import { type MigrationState, type MigrationStatus, migrationStatus } from '../../migrations/commands/status';
import { hasOlderName } from '../../migrations/files/list-files';
import { foldOnly, readStoredState, type StoredState } from '../../migrations/generation/stored-state';
import type { RunOptions } from '../../migrations/running/run';
import { notComparedFinding, type Finding } from '../finding';
import type { Locate } from '../locate-difference';
import { driftFinding } from './drift-findings';
import { historyFindings } from './history-findings';

const ADOPT =
  'make the entities match, generate that migration, and record it here with `orm-cli migrate resolve ID --applied`.';

const HINTS = {
  missing: `Create it again, or ${ADOPT}`,
  extra: `Drop it, list it under "ignore" in the config, or ${ADOPT}`,
  changed: `Change it back, or ${ADOPT}`,
};

const NEVER_MIGRATED = 'No migration has run here. To adopt the database as it is, run `orm-cli db:baseline`.';

/** Checks a database's history against the files, and its schema against what its applied migrations claim. */
export async function checkDatabase(
  config: Config,
  state: StoredState = readStoredState(config),
  { locate, ...options }: RunOptions & { readonly locate?: Locate } = {},
): Promise<Finding[]> {
  const { migrations } = await migrationStatus(config, options);
  const findings = historyFindings(migrations);
  if (migrations.some(({ file }) => file === undefined)) {
    return [...findings, notComparedFinding('the schema, since it is not known what a migration without a file did')];
  }
  if (awaitsBaseline(state, migrations))
    return [...findings, notComparedFinding('the schema, since no patch says what the migrations so far have built')];
  return [...findings, ...(await driftFindings(config, state, migrations, locate))];
}

/** The database is somewhere in another tool's history, before the first patch. */
function awaitsBaseline({ patches }: StoredState, migrations: readonly MigrationStatus[]): boolean {
  const begun = migrations.filter(({ state }) => state !== 'pending');
  const hasPatch = ({ id }: MigrationStatus): boolean => patches.some((patch) => patch.id === id);
  return patches.length > 0 && !begun.some(hasPatch) && begun.some(({ file }) => file && hasOlderName(file));
}

async function driftFindings(
  config: Config,
  state: StoredState,
  migrations: readonly MigrationStatus[],
  locate: Locate | undefined,
): Promise<Finding[]> {
  const idsIn = (...states: MigrationState[]): Set<string> =>
    new Set(migrations.filter((each) => states.includes(each.state)).map(({ id }) => id));
  const [applied, begun] = [idsIn('applied', 'edited'), idsIn('applied', 'edited', 'half-applied', 'half-reverted')];
  const expected = foldOnly(state, applied);
  const comparison = await withConnection(config, (connection) => compareDatabase(connection, config, expected));

  // What a migration that stopped halfway is changing is in neither of its two states.
  const inFlux = new Set(
    begun.size > applied.size ? differences(expected, foldOnly(state, begun)).map(({ key }) => key) : [],
  );
  const hints = begun.size === 0 ? { ...HINTS, extra: NEVER_MIGRATED } : HINTS;
  const isSettled = ({ key }: Difference): boolean => !inFlux.has(key);
  return [
    ...comparison.differences
      .filter(isSettled)
      .map((each) => driftFinding(each, config, { source: 'the migrations', hints, locate })),
    ...(inFlux.size > 0 ? [notComparedFinding('the objects that an unfinished migration changes')] : []),
    ...comparison.notCompared.map(notComparedFinding),
  ];
}
