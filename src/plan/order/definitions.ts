import type { DependencyGraph } from '../../ingot/dependencies/graph';
import { keyOf, tableKey, type ObjectKey } from '../../ingot/object-keys';
import type { Change, ChangeOf } from '../change';
import { positionOf } from './positions';

// Where the order of the stages does not suit a routine or a view. `building` is the build stage, in order.

/** In a circle, such as a default that calls a function that reads its table, the routine goes first. */
export function markEarlyRoutines(building: readonly Change[], graph: DependencyGraph): readonly Change[] {
  const isRoutine = (change: Change): change is ChangeOf<'create'> =>
    change.kind === 'create' && change.object.kind === 'routine';
  if (!building.some(isRoutine)) return building;
  const readyAt = new Map(building.flatMap((change, at) => positionOf(change, graph).provides.map((key) => [key, at])));
  return building.map((change, at) =>
    isRoutine(change) && positionOf(change, graph).needs.some(({ on }) => (readyAt.get(on) ?? 0) > at)
      ? { ...change, unchecked: true }
      : change,
  );
}

/** A view of `*` would take in a column that is yet to be dropped. So it waits, with whatever is defined on it. */
export function awaitingCleanup(
  building: readonly Change[],
  cleanup: readonly Change[],
  graph: DependencyGraph,
): Set<Change> {
  const shrinking = new Set(
    cleanup.flatMap((change) => (change.kind === 'dropColumn' ? [tableKey(change.table)] : [])),
  );
  const waiting = new Map<ObjectKey, Change>();
  for (const change of shrinking.size > 0 ? building : []) {
    if (change.kind !== 'create') continue;
    const waits = graph
      .dependenciesOf(change.object)
      .some(({ on, brokenBy }) => waiting.has(on) || (shrinking.has(on) && brokenBy.includes('reshaped')));
    if (waits) waiting.set(keyOf(change.object), change);
  }
  return new Set(waiting.values());
}
