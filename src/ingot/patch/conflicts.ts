import type { Disturbance } from '../dependencies/dependency';
import type { ObjectKey } from '../objects';
import type { NamedPatch, Patch } from './patch';

/** For each patch, the earlier ones that it did not know of: those of other branches. The patches are in id order. */
export function strangersOf<Entry extends NamedPatch>(patches: readonly Entry[]): Map<Entry, Entry[]> {
  const known = new Map<string, bigint>();
  const strangers = new Map<Entry, Entry[]>();
  patches.forEach((entry, position) => {
    const own = 1n << BigInt(position);
    // A parent that has been deleted can no longer say what it knew. Most likely it knew all that came before it.
    const before = (id: string): bigint =>
      (1n << BigInt(patches.filter((other, at) => at < position && other.id < id).length)) - 1n;
    const ancestors = entry.patch.parents.reduce((bits, parent) => bits | (known.get(parent) ?? before(parent)), 0n);
    known.set(entry.id, ancestors | own);
    if (ancestors !== own - 1n)
      strangers.set(
        entry,
        patches.filter((_, at) => at < position && !((ancestors >> BigInt(at)) & 1n)),
      );
  });
  return strangers;
}

/** The patches that no other was generated on. */
export function headsOf(patches: readonly NamedPatch[]): string[] {
  const parents = new Set(patches.flatMap(({ patch }) => patch.parents));
  return patches.map(({ id }) => id).filter((id) => !parents.has(id));
}

export type Clash =
  | { readonly kind: 'bothChange'; readonly key: ObjectKey }
  | {
      readonly kind: 'undermines';
      readonly key: ObjectKey;
      readonly how: Disturbance;
      readonly by: string;
      readonly of: string;
    };

/** Why two patches that are unaware of each other do not fit in both orders, if they do not. */
export function clashOf(left: NamedPatch, right: NamedPatch): Clash | undefined {
  const key = Object.keys(left.patch.changes).find((each) => each in right.patch.changes);
  return key === undefined ? (undermines(left, right) ?? undermines(right, left)) : { kind: 'bothChange', key };
}

function undermines(actor: NamedPatch, other: NamedPatch): Clash | undefined {
  const { reliesOn, changes } = other.patch;
  const changed = Object.keys(changes).filter((key) => changes[key]?.before !== undefined);
  for (const key of [...Object.keys(reliesOn), ...changed]) {
    const feared = reliesOn[key] ?? [];
    // Two branches may each drop and restore the same object, as long as neither changes it.
    const always: Disturbance[] =
      feared.includes('changed') && !(key in actor.patch.changes) ? [] : ['renamed', 'removed'];
    const how = [...always, ...feared].find((each) => disturbancesOf(actor.patch, key).includes(each));
    if (how) return { kind: 'undermines', key, how, by: actor.id, of: other.id };
  }
  return undefined;
}

function disturbancesOf({ disturbs, changes }: Patch, key: ObjectKey): Disturbance[] {
  const entry = changes[key];
  return [...(disturbs[key] ?? []), ...(entry ? ([entry.after ? 'changed' : 'removed'] as const) : [])];
}
