import type { Config } from '../../config/config';
import { readCatalog } from '../../dialects/shared/catalog/catalog';
import { guard, type PlannedStep } from '../../dialects/shared/ddl/planned-step';
import { rendererFor } from '../../dialects/shared/ddl/renderer';
import { compareCatalog, compareDatabase, schemasOf, withoutNamings } from '../../drift/compare-database';
import { withWrittenKey } from '../../drift/written-key';
import { loadSchema } from '../../entities/load-schema';
import { assemble } from '../../ingot/assemble';
import { DependencyGraph } from '../../ingot/dependencies/graph';
import type { Difference } from '../../ingot/difference';
import type { Ingot, QualifiedName } from '../../ingot/ingot';
import { keyOf, tableKey } from '../../ingot/object-keys';
import { describeKey, describeObject, type SchemaObject } from '../../ingot/objects';
import type { Questioner } from '../../plan/questioner';
import { MigrationError } from '../../support/errors';
import { draftBetween } from '../generation/draft-migration';
import { wholeOf } from '../generation/known/overlay';
import { foldOf, readStoredState } from '../generation/stored-state';
import type { Run } from './run';
import { runUnrecorded } from './tasks/run-tasks';

/** Mending one difference can bring another to light, such as a grant on a table that was missing. */
export const ALIGNING_PASSES = 3;

const BY_HAND = 'Make that change by hand, as it was made in the adopted database, and run the command again.';

/** The work of `m.align`. */
export async function alignWithBaseline(run: Run, keys?: readonly string[]): Promise<void> {
  const [first] = readStoredState(run.config).patches;
  if (!first) throw new MigrationError("`m.align` needs the baseline's patch, and the migrations folder has none.");
  const target = foldOf([first]);
  await align(run, target, keys);
  if (!keys) await warnOfExtras(run, target);
}

/** Without a list, nothing tells what was dropped by hand from what only this database has ever had. */
async function warnOfExtras({ session, config, warn }: Run, target: Ingot): Promise<void> {
  // An image need not have the entities.
  const { ignore } = await loadSchema(config).catch(() => config);
  const { differences } = await compareDatabase(session, { ...config, ignore }, target);
  if (differences.length === 0) return;
  warn({
    message: `this database keeps what the adopted one did not have: ${listOf(differences)}. Drop by hand what is not wanted.`,
  });
}

function listOf(differences: readonly Difference[]): string {
  return differences.map(({ key }) => describeKey(key)).join(', ');
}

/**
 * Makes the listed objects what they are in the target. Without a list it takes all that the target has, and drops
 * nothing. It plans from what the database holds now, so it does nothing twice.
 */
export async function align(run: Run, target: Ingot, keys?: readonly string[]): Promise<void> {
  const { session, config, signal } = run;
  const listed = new Set(keys);
  const isWanted = ({ key, expected }: Difference): boolean =>
    listed.has(key) ||
    (expected !== undefined && (!keys || ('table' in expected && listed.has(tableKey(expected.table)))));
  const roles = target.roles.map(({ name }) => name);
  for (let pass = 0; ; pass++) {
    const catalog = await readCatalog(session, { ...config, roles }, schemasOf(target, session));
    const { differences } = withoutNamings(await compareCatalog(session, config, target, catalog), catalog);
    const gap = differences.filter(isWanted);
    if (gap.length === 0) return;
    if (pass === ALIGNING_PASSES) {
      throw new MigrationError(`this database still differs from the adopted one in ${listOf(gap)}. ${BY_HAND}`);
    }
    const steps = await planGap(config, catalog.ingot, target, gap);
    const migration = { ...steps, id: 'the alignment', checksum: '', down: [] };
    await runUnrecorded(session, config, migration, 'up', { signal });
  }
}

async function planGap(
  config: Config,
  held: Ingot,
  target: Ingot,
  gap: readonly Difference[],
): Promise<{ up: PlannedStep[]; transaction: boolean }> {
  const converted = new Set<string>();
  // Each of these answers is safe only where there are no values, which the guards see to.
  const questioner: Questioner = {
    async missing({ subject, path }) {
      if (subject === 'table' || subject === 'column' || subject === 'enum value') return { kind: 'dropped' };
      throw new MigrationError(`the adopted database has no ${subject} ${path}, which may hold values. ${BY_HAND}`);
    },
    async conversion({ path }) {
      converted.add(path);
      return 'NULL';
    },
  };
  const { up, transaction } = await draftBetween(
    config,
    await rendererFor(config),
    { ...readStoredState(config), ingot: held, known: new Map() },
    { ingot: closing(gap, held, target, config) },
    { online: false, questioner },
  );
  const losing = up.filter((step) => step.kind === 'sql' && step.hazards.some(({ kind }) => kind === 'data-loss'));
  const isAtRisk = ({ definition: { name } }: SchemaObject & { kind: 'column' }): boolean =>
    [...converted].some((path) => path.endsWith(`.${name}`)) || losing.some(({ sql }) => sql.includes(name));
  const guards = gap.flatMap(({ expected, found }) =>
    found && (!expected || (found.kind === 'column' && isAtRisk(found))) ? guardEmpty(found, config) : [],
  );
  return { up: [...guards, ...up], transaction };
}

/** What the database holds, with the target's side of each difference. */
function closing(gap: readonly Difference[], held: Ingot, target: Ingot, { dialect }: Config): Ingot {
  const [ours, theirs] = [
    new DependencyGraph(target, dialect.capabilities),
    new DependencyGraph(held, dialect.capabilities),
  ];
  const objects = new Map(theirs.objects);
  for (const difference of gap) {
    const { key, expected, found } = difference;
    if (!expected) {
      for (const object of wholeOf(key, theirs)) objects.delete(keyOf(object));
      continue;
    }
    const [written = expected, ...members] = wholeOf(withWrittenKey(difference, target).key, ours);
    if (keyOf(written) !== key) objects.delete(key);
    for (const object of found ? [written] : [written, ...members]) objects.set(keyOf(object), object);
  }
  return assemble(objects.values());
}

function guardEmpty(object: SchemaObject, { dialect: { quoteName } }: Config): PlannedStep[] {
  const quoted = ({ schema, name }: QualifiedName): string =>
    (schema === undefined ? [name] : [schema, name]).map((part) => quoteName(part)).join('.');
  const refusing = (rows: string): PlannedStep[] => [
    guard(
      `SELECT 1 FROM ${rows} LIMIT 1`,
      `${describeObject(object)} holds values, which would be lost in making it as the adopted database has it. ${BY_HAND}`,
    ),
  ];
  if (object.kind === 'table') return refusing(quoted(object.definition));
  if (object.kind !== 'column') return [];
  return refusing(`${quoted(object.table)} WHERE ${quoteName(object.definition.name)} IS NOT NULL`);
}
