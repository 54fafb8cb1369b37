import type { Config } from '../../config/config';
import type { PlannedStep } from '../../dialects/shared/ddl/planned-step';
import { rendererFor } from '../../dialects/shared/ddl/renderer';
import { loadSchema } from '../../entities/load-schema';
import { differences } from '../../ingot/difference';
import { describeKey } from '../../ingot/objects';
import type { Patch } from '../../ingot/patch/patch';
import { makePatch } from '../../plan/make-patch';
import { planChanges } from '../../plan/planner';
import type { Answers, Questioner } from '../../plan/questioner';
import type { SummaryLine } from '../../plan/summary';
import type { Problem } from '../../support/errors';
import { readStoredState } from './stored-state';

export interface DraftOptions {
  /** Record the new state with no steps, for a change that hand-written SQL makes. */
  readonly stateOnly?: boolean;
  /** Trade the single transaction for short locks. Default: the config's `online`. */
  readonly online?: boolean;
  readonly answers?: Answers;
  readonly questioner?: Questioner;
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
export async function draftMigration(config: Config, options: DraftOptions): Promise<MigrationDraft> {
  const { stateOnly, online = config.online, answers, questioner } = options;
  const { ingot: after, hints, warnings, locate } = await loadSchema(config);
  const { ingot: before, heads } = readStoredState(config);
  const rules = await rendererFor(config);
  const source = { before, after, dialect: config.dialect.name, capabilities: rules.capabilities, parents: heads };

  if (stateOnly) {
    const changes = differences(before, after).map(({ key, expected, found }): SummaryLine => ({
      action: !expected ? 'create' : found ? 'alter' : 'drop',
      description: describeKey(key),
    }));
    return { ...NO_STEPS, warnings, changes, patch: changes.length > 0 ? makePatch(source) : undefined };
  }

  const plan = await planChanges(before, after, { rules, hints, answers, questioner, online });
  if (plan.up.length === 0) return { ...NO_STEPS, warnings };
  const rendering = { online, ingots: [before, after] };
  return {
    patch: makePatch({ ...source, plan }),
    changes: plan.summary,
    up: rules.render(plan.up, rendering),
    down: rules.render(plan.down(), rendering),
    transaction: !(online && rules.capabilities.transactionalDdl),
    warnings: [...warnings, ...plan.staleMentions.map(({ key, message }) => ({ message, location: locate(key) }))],
  };
}
