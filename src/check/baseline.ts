import { rmSync } from 'node:fs';
import type { Config } from '../config/config';
import { withConnection } from '../dialects/shared/connection/driver';
import { loadSchema } from '../entities/load-schema';
import { markApplied } from '../migrations/commands/mark-applied';
import { migrationStatus } from '../migrations/commands/status';
import type { MigrationFile } from '../migrations/files/list-files';
import { listPatchFiles } from '../migrations/files/list-patches';
import { loadMigrations } from '../migrations/files/load-migrations';
import { withStanding } from '../migrations/generation/standing';
import { readStoredState } from '../migrations/generation/stored-state';
import type { RunOptions } from '../migrations/running/run';
import { findMigrations } from '../migrations/typeorm/reconcile';
import { readEvidence } from './adoption/evidence';
import { assertInSources, writeFirstPatch } from './adoption/first-patch';
import { matchFirst, matchStored, type Match } from './adoption/match';
import { rehearse } from './adoption/rehearse';
import { driftFinding } from './database/drift-findings';
import { notComparedFinding, type Finding } from './finding';
import { unmigratedChanges } from './unmigrated-changes';

export interface BaselineOptions extends RunOptions {
  /** Take the database as the truth, and record how the entities differ from it. Only a first baseline can. */
  readonly asIs?: boolean;
}

export interface BaselineResult {
  /** Whether the database was adopted. If not, nothing was written or recorded. */
  readonly ok: boolean;
  /** Names the database, without its password. */
  readonly database: string;
  readonly findings: readonly Finding[];
  /** Where the project had no patch: the migration, its patch, and any list of known differences. */
  readonly files: readonly string[];
  /** The ids of the migrations that are now recorded as applied, and were not before. */
  readonly marked: readonly string[];
  /** The ids of those after the baseline, where the database matches only that. `migrate up` runs them. */
  readonly pending: readonly string[];
  /** How many stand. */
  readonly knownDifferences: number;
}

const HINTS = {
  missing: 'Remove it from the entities for now, and add it by a migration afterwards.',
  extra: 'Add it to the entities, which `orm-cli db:pull` does, or list it under "ignore" in the config.',
  changed: 'Make the entities say what the database has, and change it by a migration afterwards.',
};

/**
 * Adopts a database, and runs no migration on it. If it matches the entities, every migration is recorded as applied; if it
 * matches the project's baseline, those up to there.
 */
export async function baseline(config: Config, options: BaselineOptions = {}): Promise<BaselineResult> {
  const { asIs = false, signal, onEvent } = options;
  const state = readStoredState(config);
  const isFirst = state.patches.length === 0;
  const schema = withStanding(await loadSchema(config), state, config);
  if (isFirst) assertInSources(config, schema.ingot);
  const existing = await loadMigrations(config);
  const managed = { ...config, ignore: schema.ignore };
  const { database, adopted, upTo, differences, notCompared, unrun, hidden } = await withConnection(
    config,
    async (session) => {
      onEvent?.({ kind: 'connected', database: session.label });
      const evidence = await readEvidence(session, config, existing, { baselineId: state.patches[0]?.id, asIs });
      const match: Match = isFirst
        ? await matchFirst(session, managed, schema, asIs)
        : await matchStored(session, managed, schema.ingot, state, evidence.isBehind);
      return { ...match, database: session.label, unrun: evidence.unrun };
    },
  );
  const findings = [
    ...differences.map((each) =>
      driftFinding(each, config, { source: 'the entities', hints: HINTS, locate: schema.locate }),
    ),
    ...unrun,
    ...(upTo === undefined ? [] : await appliedAfter(upTo, config)),
    // The history will claim the patches, so they must say what the entities do.
    ...(isFirst || upTo !== undefined ? [] : unmigratedChanges(state.ingot, schema, config)),
    ...notCompared.map(notComparedFinding),
  ];
  if (findings.some(({ severity }) => severity === 'error'))
    return { ok: false, database, findings, files: [], marked: [], pending: [], knownDifferences: 0 };

  const hasOlder = existing.length > 0;
  const rehearsal =
    adopted && asIs && hasOlder ? await rehearse(managed, existing, adopted.ingot, { hidden, signal }) : undefined;
  const files = adopted ? await writeFirstPatch(config, adopted, hasOlder, rehearsal?.alignment) : [];
  try {
    const all = (await findMigrations(config)).map(({ id }) => id);
    const ids = upTo === undefined ? all : all.slice(0, all.indexOf(upTo) + 1);
    const marked = await markApplied(config, ids, {
      signal,
      onEvent: (event) => event.kind !== 'connected' && onEvent?.(event),
    });
    // A database with a history may well be waiting for a migration that only changes rows.
    const hadHistory = marked.length < ids.length;
    const patched = new Set(state.patches.map(({ id }) => id));
    const isDoubtful = hadHistory || state.known.size > 0;
    const later = existing.slice(hadHistory ? 0 : existing.findIndex(({ id }) => patched.has(id)));
    const doubtful = isDoubtful ? later.filter(({ id }) => marked.includes(id) && !patched.has(id)) : [];
    return {
      ok: true,
      database,
      findings: [...findings, ...doubtful.map(unverifiedFinding), ...(rehearsal?.findings ?? [])],
      files,
      marked,
      pending: all.slice(ids.length),
      knownDifferences: (adopted ?? schema).known?.size ?? 0,
    };
  } catch (error) {
    for (const file of files) rmSync(file);
    throw error;
  }
}

/** A database that has lost what its later migrations made looks like one that never had them. */
async function appliedAfter(baselineId: string, config: Config): Promise<Finding[]> {
  const { migrations } = await migrationStatus(config);
  const patched = new Set(listPatchFiles(config.migrations).map(({ id }) => id));
  return migrations
    .filter(({ id, state }) => id !== baselineId && patched.has(id) && state !== 'pending')
    .map(({ id }) => ({
      code: 'drift-missing',
      severity: 'error',
      message: `the history has ${id}, but the database is as it was at ${baselineId}.`,
      hint: 'Run `orm-cli check --db` to see how it differs.',
      migration: id,
    }));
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
