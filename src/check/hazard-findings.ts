import type { LoadedMigration } from '../migrations/files/step';
import { locateStep } from '../migrations/files/step-location';
import { HAZARD_KINDS, type HazardKind } from '../plan/hazard';
import { UsageError } from '../support/errors';
import { didYouMean } from '../support/suggest';
import type { Finding } from './finding';

const HOW_TO_ACCEPT = `To go ahead, add \`accepted: 'your reason'\` to the step's options.`;

export function hazardKindsOf(names: readonly string[]): HazardKind[] {
  return names.flatMap((name) => {
    const kinds = HAZARD_KINDS.filter((kind) => name === kind || name === 'all');
    if (kinds.length > 0) return kinds;
    throw new UsageError(`"${name}" is no kind of hazard.${didYouMean(name, HAZARD_KINDS)}`, {
      hint: `The kinds are ${HAZARD_KINDS.join(', ')}; "all" names them all.`,
    });
  });
}

/** The hazards of `up` that nobody has accepted: errors if they are of the kinds to fail on, and otherwise warnings. */
export function hazardFindings(migration: LoadedMigration, failOn: readonly HazardKind[]): Finding[] {
  return migration.up.flatMap((step, index) => {
    if (step.kind !== 'sql' || step.hazards.length === 0 || step.accepted?.trim()) return [];
    const location = locateStep(migration, 'up', index);
    return step.hazards.map(({ kind, message, safer }): Finding => ({
      code: `hazard-${kind}`,
      severity: failOn.includes(kind) ? 'error' : 'warning',
      message,
      hint: safer ? `Safer: ${safer}\n${HOW_TO_ACCEPT}` : HOW_TO_ACCEPT,
      location,
      migration: migration.id,
    }));
  });
}
