import type { PlannedStep } from '../../dialects/shared/ddl/planned-step';
import type { Hazard } from '../../plan/hazard';
import type { SummaryLine } from '../../plan/summary';
import type { Problem } from '../../support/errors';
import type { MigrationDraft } from './draft-migration';

export type CreateResult = { readonly status: 'no-change'; readonly warnings: readonly Problem[] } | Creation;

export interface Creation {
  /** An amended migration is `created` anew, or `removed` if no change is left. */
  readonly status: 'created' | 'removed' | 'dry-run';
  readonly id: string;
  /** Where amending has moved it behind later migrations of its branch's base. */
  readonly formerId?: string;
  /** Absolute: the migration, then its patch. A dry run does not write them. */
  readonly files: readonly string[];
  readonly changes: readonly SummaryLine[];
  readonly up: readonly PlannedStep[];
  readonly down: readonly PlannedStep[];
  /** Of `up`. */
  readonly hazards: readonly Hazard[];
  readonly warnings: readonly Problem[];
}

export function resultOf(
  draft: MigrationDraft,
  status: Creation['status'],
  id: string,
  files: readonly string[],
): Creation {
  const { changes, up, down, warnings } = draft;
  const hazards = up.flatMap((step) => (step.kind === 'sql' ? step.hazards : []));
  return { status, id, files, changes, up, down, hazards, warnings };
}
