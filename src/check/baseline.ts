import { rmSync } from 'node:fs';
import type { Config } from '../config/config';
import { withConnection } from '../dialects/shared/connection/driver';
import { compareDatabase } from '../drift/compare-database';
import type { Drift } from '../drift/compare-ingots';
import { loadSchema, type LoadedSchema } from '../entities/load-schema';
import type { Ingot } from '../ingot/ingot';
import { markApplied } from '../migrations/commands/mark-applied';
import { listMigrationFiles, type MigrationFile } from '../migrations/files/list-files';
import { loadMigrations } from '../migrations/files/load-migrations';
import { createMigration } from '../migrations/generation/create-migration';
import { withStanding } from '../migrations/generation/standing';
import { readStoredState } from '../migrations/generation/stored-state';
import { withDefaults } from '../migrations/generation/unstated-defaults';
import type { RunOptions } from '../migrations/running/run';
import { driftFinding } from './database/drift-findings';
import { notComparedFinding, type Finding } from './finding';
import { unrunByTypeorm } from './typeorm-history';
import { unmigratedChanges } from './unmigrated-changes';

export interface BaselineResult {
  /** Whether the database was adopted. If not, nothing was written or recorded. */
  readonly ok: boolean;
  /** Names the database, without its password. */
  readonly database: string;
  readonly findings: readonly Finding[];
  /** The migration and the patch that were written, where the project had no patch. */
  readonly files: readonly string[];
  /** The ids of the migrations that are now recorded as applied, and were not before. */
  readonly marked: readonly string[];
}

const HINTS = {
  missing: 'Remove it from the entities for now, and add it by a migration afterwards.',
  extra: 'Add it to the entities, which `orm-cli db:pull` does, or list it under "ignore" in the config.',
  changed: 'Make the entities say what the database has, and change it by a migration afterwards.',
};

/** Adopts a database that matches the entities: records every migration as applied, and runs none. */
export async function baseline(config: Config, { signal, onEvent }: RunOptions = {}): Promise<BaselineResult> {
  const loaded = await loadSchema(config);
  const state = readStoredState(config);
  const schema = withStanding(loaded, state.ingot);
  const existing = await loadMigrations(config);
  const { database, ingot, differences, notCompared, unrun } = await withConnection(config, async (session) => {
    onEvent?.({ kind: 'connected', database: session.label });
    const compare = (expected: Ingot): Promise<Drift> =>
      compareDatabase(session, { ...config, ignore: schema.ignore }, expected);
    const drift = await compare(schema.ingot);
    const ingot = state.patches.length > 0 ? schema.ingot : withFoundDefaults(schema, drift);
    const comparison = ingot === schema.ingot ? drift : await compare(ingot);
    return { ...comparison, ingot, database: session.label, unrun: await unrunByTypeorm(session, config, existing) };
  });
  const findings = [
    ...differences.map((each) =>
      driftFinding(each, config, { source: 'the entities', hints: HINTS, locate: schema.locate }),
    ),
    ...unrun,
    // The history will claim the patches, so they must say what the entities do.
    ...(state.patches.length > 0 ? unmigratedChanges(state.ingot, schema, config) : []),
    ...notCompared.map(notComparedFinding),
  ];
  if (findings.some(({ severity }) => severity === 'error'))
    return { ok: false, database, findings, files: [], marked: [] };

  const files = state.patches.length > 0 ? [] : await writeFirstPatch(config, ingot, existing.length > 0);
  try {
    const ids = listMigrationFiles(config.migrations).map(({ id }) => id);
    const marked = await markApplied(config, ids, {
      signal,
      onEvent: (event) => event.kind !== 'connected' && onEvent?.(event),
    });
    // A database with a history may well be waiting for a migration that only changes rows.
    const hadHistory = marked.length < ids.length;
    const patched = new Set(state.patches.map(({ id }) => id));
    const doubtful = hadHistory ? existing.filter(({ id }) => marked.includes(id) && !patched.has(id)) : [];
    return { ok: true, database, findings: [...findings, ...doubtful.map(unverifiedFinding)], files, marked };
  } catch (error) {
    for (const file of files) rmSync(file);
    throw error;
  }
}

/** The database answers where the entities do not say what a default is. */
function withFoundDefaults({ ingot, readings }: LoadedSchema, { differences }: Drift): Ingot {
  const defaults = differences.flatMap(({ key, found }) =>
    found?.kind === 'column' && readings.unstatedDefaults.has(key) ? [[key, found.definition.default] as const] : [],
  );
  return withDefaults(ingot, new Map(defaults));
}

function unverifiedFinding({ id, file }: MigrationFile): Finding {
  return {
    ...notComparedFinding(`the work of ${id}, which has no patch. It is now recorded as applied, and did not run`),
    severity: 'warning',
    hint: `If it is still to run: \`orm-cli migrate resolve ${id} --reverted\`.`,
    migration: id,
    location: { file },
  };
}

/** Where older migrations build the schema already, the first patch comes without steps. */
async function writeFirstPatch(config: Config, adopted: Ingot, stateOnly: boolean): Promise<readonly string[]> {
  const created = await createMigration(config, {
    name: stateOnly ? 'baseline' : 'initial',
    stateOnly,
    adopted,
    online: false,
  });
  return created.status === 'no-change' ? [] : created.files;
}
