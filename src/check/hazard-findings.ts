import { locateStep } from '../migrations/files/step-location';
import { HAZARD_KINDS, type HazardKind } from '../plan/hazard';
import { UsageError } from '../support/errors';
import { didYouMean } from '../support/suggest';
import type { Finding } from './finding';
import type { JudgedMigration } from './judge-steps';

const HOW_TO_ACCEPT = `To go ahead, add \`accepted: 'your reason'\` to the step's options.`;
const HOW_TO_VOUCH = `Review it, then list its \`hazards\` or add \`accepted: 'your reason'\` in the step's options.`;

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
export function hazardFindings({ migration, verdicts }: JudgedMigration, failOn: readonly HazardKind[]): Finding[] {
  return verdicts.flatMap(({ hazards, unread }, index) => {
    if (hazards.length === 0 && unread === undefined) return [];
    const place = { location: locateStep(migration, 'up', index), migration: migration.id };
    const found = hazards.map(({ kind, message, safer }): Finding => ({
      code: `hazard-${kind}`,
      severity: failOn.includes(kind) ? 'error' : 'warning',
      message,
      hint: safer ? `Safer: ${safer}\n${HOW_TO_ACCEPT}` : HOW_TO_ACCEPT,
      ...place,
    }));
    if (unread === undefined) return found;
    const message = `cannot judge step ${index + 1} of ${migration.id} for hazards: ${unread}.`;
    const hint = migration.up[index]?.kind === 'sql' ? HOW_TO_VOUCH : 'Review it yourself.';
    return [...found, { code: 'not-judged', severity: 'notice', message, hint, ...place }];
  });
}
