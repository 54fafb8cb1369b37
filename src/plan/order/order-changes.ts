import type { DependencyGraph } from '../../ingot/dependencies/graph';
import { keyOf, tableKey, type ObjectKey } from '../../ingot/objects';
import { entryOf, groupBy } from '../../support/collections';
import type { Change, ChangeOf } from '../change';
import type { Comparison } from '../comparison';
import { attachKeys, foldIntoTables } from './merge';
import { positionOf, rankOf } from './positions';
import type { Rename } from './rename-order';
import { inDependencyOrder, type Position } from './topological';
import { orderMoves } from './transit';

type Stage = 'prepare' | 'teardown' | 'rename' | 'build' | 'cleanup';

/**
 * A migration looks at the rows, tears down what is in the way, renames, builds, and last drops what the building
 * still needed. So each stage has one set of names, and one dependency graph orders it.
 */
export function orderChanges(changes: readonly Change[], comparison: Comparison): Change[] {
  const { before, after } = comparison;
  const stages = groupBy(changes, stageOf);
  const of = (stage: Stage): Change[] => stages.get(stage) ?? [];
  const building = markEarlyRoutines(attachKeys(buildingOrder(of('build'), after)), after);
  const last = awaitingCleanup(building, of('cleanup'), after);
  return [
    ...of('prepare'),
    ...buildingOrder(of('teardown'), before).reverse(),
    ...orderMoves(of('rename') as Rename[], comparison),
    ...building.filter((change) => !last.has(change)),
    ...buildingOrder(of('cleanup'), before).reverse(),
    ...last,
  ];
}

/** In a circle, such as a default that calls a function that reads its table, the routine goes first. */
function markEarlyRoutines(building: readonly Change[], graph: DependencyGraph): readonly Change[] {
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
function awaitingCleanup(building: readonly Change[], cleanup: readonly Change[], graph: DependencyGraph): Set<Change> {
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

function stageOf(change: Change): Stage {
  switch (change.kind) {
    case 'verifyColumn':
    case 'createSchema':
      return 'prepare';
    case 'drop':
    case 'dropTable':
    case 'dropColumn':
      return change.late ? 'cleanup' : 'teardown';
    case 'rename':
    case 'renameSequence':
    case 'renameEnumValue':
      return 'rename';
    case 'alterColumn':
      return change.phase === 'release' ? 'teardown' : 'build';
    case 'createTable':
    case 'alterTable':
    case 'create':
    case 'replace':
    case 'addEnumValue':
    case 'addColumn':
    case 'fillColumn':
      return 'build';
    case 'dropSchema':
      return 'cleanup';
  }
}

function buildingOrder(changes: readonly Change[], graph: DependencyGraph): Change[] {
  const known = new Map<Change, Position>();
  const position = (change: Change): Position => entryOf(known, change, () => positionOf(change, graph));
  const ranked = changes.toSorted((left, right) => rankOf(left) - rankOf(right));
  return foldIntoTables(inDependencyOrder(ranked, position), position);
}
