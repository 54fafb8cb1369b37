import type { Disturbance } from '../dependencies/dependency';
import { nameKey } from '../names';
import type { ObjectKey } from '../object-keys';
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
    if (ancestors === own - 1n) return;
    // The leading digit is the patch's own, and the others go back in time from it.
    const digits = (ancestors | own).toString(2);
    strangers.set(entry, [...digits.matchAll(/0/g)].flatMap(({ index }) => patches[position - index] ?? []).reverse());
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
  /** Whichever of the two is created first would fire first. */
  | { readonly kind: 'rivalTriggers'; readonly key: ObjectKey; readonly rival: ObjectKey }
  /** The other's new object would keep the role's default privileges. */
  | { readonly kind: 'unmanagedObject'; readonly key: ObjectKey; readonly rival: ObjectKey }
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
  if (key !== undefined) return { kind: 'bothChange', key };
  return (
    undermines(left, right) ??
    undermines(right, left) ??
    rivalTriggers(left.patch, right.patch) ??
    unmanagedObject(left.patch, right.patch) ??
    unmanagedObject(right.patch, left.patch)
  );
}

function unmanagedObject(listing: Patch, other: Patch): Clash | undefined {
  const newKey = ({ changes }: Patch, kinds: readonly string[]): ObjectKey | undefined =>
    Object.keys(changes).find((key) => !changes[key]?.before && kinds.includes(changes[key]?.after?.kind ?? ''));
  const key = newKey(listing, ['role']);
  const rival = key && newKey(other, ['table', 'view', 'routine', 'sequence']);
  return key && rival ? { kind: 'unmanagedObject', key, rival } : undefined;
}

function undermines(actor: NamedPatch, other: NamedPatch): Clash | undefined {
  const { reliesOn, changes } = other.patch;
  const changed = Object.keys(changes).filter((key) => changes[key]?.before !== undefined);
  const keys = [...Object.keys(reliesOn), ...changed];
  // What happens to a table explains what happens to its members.
  for (const key of [...keys.filter((each) => each.startsWith('table:')), ...keys]) {
    const entry = actor.patch.changes[key];
    const done: Disturbance[] = [...(actor.patch.disturbs[key] ?? []), ...(entry?.after ? (['changed'] as const) : [])];
    const feared: Disturbance[] = ['renamed', ...(reliesOn[key] ?? ['removed' as const])];
    const how = feared.find((each) => done.includes(each)) ?? (entry && !entry.after ? 'removed' : undefined);
    if (how) return { kind: 'undermines', key, how, by: actor.id, of: other.id };
  }
  return undefined;
}

function rivalTriggers(left: Patch, right: Patch): Clash | undefined {
  const rivals = newTriggersByOccasion(left);
  if (rivals.size === 0) return undefined;
  for (const [occasion, key] of newTriggersByOccasion(right)) {
    const rival = rivals.get(occasion);
    if (rival !== undefined) return { kind: 'rivalTriggers', key, rival };
  }
  return undefined;
}

/** Only those with a body of their own: PostgreSQL's fire in the order of their names. */
function newTriggersByOccasion({ changes }: Patch): Map<string, ObjectKey> {
  const triggers = new Map<string, ObjectKey>();
  for (const [key, { before, after }] of Object.entries(changes)) {
    if (before !== undefined || after?.kind !== 'trigger' || after.definition.action.kind !== 'body') continue;
    triggers.set([after.definition.timing, ...after.definition.events, nameKey(after.table)].join(' '), key);
  }
  return triggers;
}
