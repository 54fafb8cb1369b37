import type { Capabilities } from '../../ingot/capabilities';
import { briefly } from '../../plan/hazard';
import { checksumOf, sha256 } from '../files/checksum';
import type { ListedSteps, Step } from '../files/step';

/** Differs after any edit of a migration but to its layout and comments. The checksum covers only the SQL of `up`. */
export function fingerprintOf({ transaction, up, down }: ListedSteps, quoting: Capabilities['quoting']): string {
  const directions = [up, down].map((steps) => [checksumOf(steps, quoting), steps.map(wordsOf)]);
  return sha256(JSON.stringify([transaction, directions])).slice(0, 16);
}

function wordsOf(step: Step): unknown {
  if (step.kind === 'sql') return [briefly(step.hazards), step.accepted];
  return step.kind === 'guard' ? step.message : step.label;
}
