import { runningChecksums } from '../../migrations/files/checksum';
import { textOf, type Step } from '../../migrations/files/step';
import type { Version } from '../../migrations/history/development-mark';
import { finishedSteps, type Unfinished } from '../../migrations/history/records';
import { namesIn } from '../../sql/names';
import type { Quoting } from '../../sql/quoting';
import { effectsOf, targetsOf, type Effect, type Target } from './effects';
import { isAmong } from './entangled';

/** Whether the steps that have run are this version's. */
export function hasRunAs(version: Version, { done, direction }: Unfinished, quoting: Quoting): boolean {
  const checksums = runningChecksums(version[direction], quoting);
  return done.every(({ step, checksum }) => checksums[step - 1] === checksum);
}

/**
 * The finished steps as a migration of their own, with the steps of `down` that concern the same objects. Absent where
 * `down` does not come apart at that point.
 */
export function finishedPart(version: Version, unfinished: Unfinished, quoting: Quoting): Version | undefined {
  const count = finishedSteps(unfinished);
  const up = version.up.slice(0, count);
  const effects = (steps: readonly Step[]): Effect[] => steps.flatMap((step) => effectsOf(step, quoting));
  const targets = (steps: readonly Step[]): Target[] => effects(steps).flatMap(targetsOf);
  if (unfinished.inDoubt || effects([...up, ...version.down]).some(({ kind }) => kind === 'unknown')) return undefined;

  const done = targets(up);
  // Filling a new column, or tightening it, goes with that column.
  const isNew = (target: Target): boolean =>
    effects(up).some(({ kind, target: made }) => kind === 'create' && made.holdsValues && isSame(made, target));
  const undone = targets(version.up.slice(count)).filter((target) => !isNew(target));
  const down: Step[] = [];
  for (const step of version.down) {
    const touched = targets([step]);
    const isDue = (target: Target): boolean => done.some((each) => isSame(each, target));
    if (touched.length === 0) {
      const names = namesIn(textOf(step), quoting);
      if (done.some((each) => isAmong(each, names)) && !undone.some((each) => isAmong(each, names))) down.push(step);
    } else if (touched.some(isDue)) {
      if (!touched.every((target) => isDue(target) && !undone.some((each) => isSame(each, target)))) return undefined;
      down.push(step);
    }
  }
  const reverted = targets(down);
  const isReverted = (target: Target): boolean =>
    reverted.some((each) => isSame(each, target) || isSame(each, { object: target.object }));
  if (!done.every(isReverted)) return undefined;
  const { id, transaction, patch } = version;
  return { id, transaction, patch, up, down, checksum: unfinished.done.at(-1)?.checksum ?? '' };
}

type Place = Pick<Target, 'object' | 'member' | 'sort'>;

// PostgreSQL drops an index by its name alone.
function isSame(left: Place | undefined, right: Place): boolean {
  if (left === undefined || (left.sort && right.sort && left.sort !== right.sort)) return false;
  if (left.object.join('.') === right.object.join('.')) return left.member === right.member;
  return (left.member === undefined) !== (right.member === undefined) && lastOf(left) === lastOf(right);
}

function lastOf({ object, member }: Place): string | undefined {
  return member ?? object.at(-1);
}
