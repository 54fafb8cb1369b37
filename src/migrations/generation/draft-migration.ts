import type { Config } from '../../config/config';
import type { PlannedStep } from '../../dialects/shared/ddl/planned-step';
import { rendererFor, type Renderer } from '../../dialects/shared/ddl/renderer';
import { withoutFlagAdvice } from '../../dialects/shared/ddl/standard-sql';
import { loadSchema, type LoadedSchema } from '../../entities/load-schema';
import { differences } from '../../ingot/difference';
import { displayName } from '../../ingot/names';
import { describeKey } from '../../ingot/objects';
import { knownBetween } from '../../ingot/patch/known';
import type { Patch } from '../../ingot/patch/patch';
import { makePatch } from '../../plan/make-patch';
import type { EarlierVersion } from '../../plan/pairing/earlier-pairs';
import { keyEnumUsedAtOnce } from '../../plan/pairing/key-values';
import { planChanges } from '../../plan/planner';
import type { Answers, Questioner } from '../../plan/questioner';
import type { SummaryLine } from '../../plan/summary';
import type { Problem } from '../../support/errors';
import { checksumOf } from '../files/checksum';
import { explanationsOf } from '../files/explain-hazards';
import { fingerprintOf } from './fingerprint';
import { stillListed } from './known/review-file';
import { likelyLostPatches } from './lost-patches';
import { movesBetween } from './moves';
import { olderHistoryWarnings } from './older-history';
import { schemaToBuild } from './schema-to-build';
import { withStanding, type Adopted } from './standing';
import { assertNone, readStoredState, type StoredState } from './stored-state';

export interface DraftOptions {
  /** Record the new state with no steps, for a change that hand-written SQL makes. */
  readonly stateOnly?: boolean;
  /** Trade the single transaction for short locks. Default: the config's `online`. */
  readonly online?: boolean;
  readonly answers?: Answers;
  readonly questioner?: Questioner;
  /** The schema of a database that is being adopted, in place of the entities'. */
  readonly adopted?: Adopted;
}

/** For a migration that is written again. */
interface Redrafting {
  /** The state before it. */
  readonly base?: StoredState;
  readonly earlier?: EarlierVersion;
}

/** A migration that has no name yet. Without a patch, there is no change. */
export interface MigrationDraft {
  readonly patch?: Patch;
  readonly changes: readonly SummaryLine[];
  readonly up: readonly PlannedStep[];
  readonly down: readonly PlannedStep[];
  readonly transaction: boolean;
  readonly warnings: readonly Problem[];
}

export const NO_STEPS: MigrationDraft = { changes: [], up: [], down: [], transaction: true, warnings: [] };

/** Compares the entities with the stored state. It needs no database, and writes nothing. */
export async function draftMigration(config: Config, options: DraftOptions & Redrafting): Promise<MigrationDraft> {
  const loaded = await loadSchema(config);
  const stored = options.base ?? readStoredState(config);
  if (!options.base && !options.stateOnly)
    assertNone(likelyLostPatches(config.migrations, stored.ingot, withStanding(loaded, stored, config).ingot));
  const rules = await rendererFor(config);
  const setting = {
    ...options,
    rules,
    types: config.dialect.types,
    hints: loaded.hints,
    known: stillListed(stored.known, config),
  };
  const { schema, ...left } = await schemaToBuild(loaded, stored.ingot, setting);
  const draft = await draftBetween(config, rules, stored, schema, { ...options, ...left });
  const { patch, up, warnings } = draft;
  if (!patch) return draft;
  const slips = await loaded.slips((key) => key in patch.changes);
  const older = stored.patches.length === 0 && up.length > 0 ? await olderHistoryWarnings(config) : [];
  return { ...draft, warnings: [...warnings, ...slips, ...older] };
}

export async function draftBetween(
  config: Config,
  rules: Renderer,
  { ingot: before, known: knownBefore, heads }: StoredState,
  {
    ingot: after,
    known = new Map(),
    hints,
    warnings = [],
    locate,
  }: Pick<LoadedSchema, 'ingot'> & Partial<LoadedSchema & Adopted>,
  { stateOnly, online: asked = config.online, answers, questioner, earlier }: DraftOptions & Redrafting,
): Promise<MigrationDraft> {
  const source = {
    before,
    after,
    dialect: config.dialect.name,
    capabilities: rules.capabilities,
    parents: heads,
    known: knownBetween(knownBefore, known),
  };

  if (stateOnly) {
    const changes = differences(before, after).map(({ key, expected, found }): SummaryLine => ({
      action: !expected ? 'create' : found ? 'alter' : 'drop',
      description: describeKey(key),
    }));
    return { ...NO_STEPS, warnings, changes, patch: changes.length > 0 ? makePatch(source) : undefined };
  }

  const { from, to, summary: moves } = await movesBetween(before, after, config.dialect);
  const keyEnum = asked ? undefined : keyEnumUsedAtOnce(from, to, rules.capabilities);
  const online = asked || keyEnum !== undefined;
  const plan = await planChanges(from, to, { rules, hints, answers, questioner, online, earlier });
  if (plan.up.length + moves.length === 0) return { ...NO_STEPS, warnings };
  const rendering = { online, ingots: [from, to] };
  const steps = {
    up: rules.render(plan.up, rendering),
    down: rules.render(plan.down(), rendering).map(withoutFlagAdvice),
    transaction: !(online && rules.capabilities.transactionalDdl),
  };
  const { quoting } = rules.capabilities;
  const generated = {
    checksum: checksumOf(steps.up, quoting),
    fingerprint: fingerprintOf(steps, quoting),
    online: asked || undefined,
    answers: plan.answers,
  };
  return {
    ...steps,
    patch: { ...makePatch({ ...source, plan }), generated, hazards: explanationsOf(steps.up, quoting) },
    changes: [...moves, ...plan.summary],
    warnings: [
      ...warnings,
      ...(keyEnum
        ? [
            {
              message: `a new value of enum ${displayName(keyEnum)} must be committed before it is used, so each step commits by itself, as with --online.`,
            },
          ]
        : []),
      ...plan.staleMentions.map(({ key, message }) => ({ message, location: locate?.(key) })),
    ],
  };
}
