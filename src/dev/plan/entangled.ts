import { clashOf } from '../../ingot/patch/conflicts';
import type { Patch } from '../../ingot/patch/patch';
import { textOf, type Step } from '../../migrations/files/step';
import type { Version } from '../../migrations/history/development-mark';
import { namesIn } from '../../sql/names';
import type { Quoting } from '../../sql/quoting';
import { effectsOf, isStructural, targetsOf, type Effect, type Target } from './effects';

/** Whether `later` cannot stay applied while `earlier` is reverted or applied underneath it. */
export function entangled(earlier: Version, later: Version, quoting: Quoting): boolean {
  const effects = ({ up }: Version): Effect[] => up.flatMap((step) => effectsOf(step, quoting)).filter(isStructural);
  const reaches = (steps: readonly Step[], changes: readonly Effect[]): boolean => {
    const names = new Set(steps.flatMap((step) => [...wordsOf(step, quoting)]));
    return changes.flatMap(targetsOf).some((target) => isAmong(target, names));
  };
  // A patch does not say what its `down` needs in order to restore something.
  const takenAway = effects(later).filter(({ kind }) => kind === 'drop' || kind === 'rename');
  if (reaches(earlier.down, takenAway)) return true;
  if (earlier.patch && later.patch) {
    const clash = clashOf({ id: earlier.id, patch: earlier.patch }, { id: later.id, patch: later.patch });
    return clash !== undefined || buildsOn(later.patch, earlier.patch);
  }
  if ([...earlier.up, ...later.up].some(({ kind }) => kind === 'opaque')) return true;
  return reaches(later.up, effects(earlier)) || reaches(earlier.up, effects(later));
}

export function isAmong({ object, member }: Target, names: ReadonlySet<string>): boolean {
  return [object.at(-1), member].every((name) => name === undefined || names.has(name.toLowerCase()));
}

// Taking a value out of an enum rebuilds the type, with only the columns that it had then.
function buildsOn(later: Patch, { changes }: Patch): boolean {
  return Object.keys(later.reliesOn).some(
    (key) => key in changes && (changes[key]?.before === undefined || key.startsWith('enum:')),
  );
}

function wordsOf(step: Step, quoting: Quoting): Iterable<string> {
  if (step.kind === 'sql' || step.kind === 'guard') return namesIn(step.sql, quoting);
  return `${textOf(step)} ${String(step.run)}`.toLowerCase().match(/[\p{L}\p{N}_]+/gu) ?? [];
}
