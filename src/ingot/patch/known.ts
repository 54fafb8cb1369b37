import { same } from '../equality';
import type { KnownDifference, KnownDifferences } from '../known-difference';
import type { NamedPatch, Patch } from './patch';

/** The known differences that patches leave. One that a branch has ended stays so, whatever another branch says of it. */
export function knownAfter(patches: readonly NamedPatch[]): KnownDifferences {
  const known = new Map<string, KnownDifference>();
  const entries = patches.flatMap(({ patch }) => Object.entries(patch.known ?? {}));
  for (const [id, difference] of entries) if (difference) known.set(id, difference);
  for (const [id, difference] of entries) if (!difference) known.delete(id);
  return known;
}

/** What a patch must say to lead from some known differences to others. */
export function knownBetween(before: KnownDifferences, after: KnownDifferences): Patch['known'] {
  const entries = [
    ...[...before.keys()].filter((id) => !after.has(id)).map((id) => [id, null] as const),
    ...[...after].filter(([id, difference]) => !same(difference, before.get(id))),
  ];
  return entries.length > 0 ? Object.fromEntries<KnownDifference | null>(entries) : undefined;
}
