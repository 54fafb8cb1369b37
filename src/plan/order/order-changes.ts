import type { DependencyGraph } from '../../ingot/dependencies/graph';
import { entryOf, groupBy } from '../../support/collections';
import type { Change } from '../change';
import type { Comparison } from '../comparison';
import { awaitingCleanup, markEarlyRoutines } from './definitions';
import { expressionPositions } from './expressions';
import { attachKeys, foldIntoTables } from './merge';
import { positionOf, rankOf } from './positions';
import { keepPrimaryKeys } from './primary-keys';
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
  const ordered = [
    ...of('prepare'),
    ...buildingOrder(of('teardown'), before).reverse(),
    ...orderMoves(of('rename') as Rename[], comparison),
    ...building.filter((change) => !last.has(change)),
    ...buildingOrder(of('cleanup'), before).reverse(),
    ...last,
  ];
  return keepPrimaryKeys(ordered, comparison);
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
    case 'replace':
      return change.stage ?? 'build';
    case 'repartition':
      return change.to.partitionBy === undefined ? 'teardown' : 'build';
    case 'namePartitionIndexes':
    case 'createTable':
    case 'alterTable':
    case 'create':
    case 'addEnumValue':
    case 'addColumn':
    case 'fillColumn':
      return 'build';
    case 'dropSchema':
    case 'privileges':
      return 'cleanup';
  }
}

function buildingOrder(changes: readonly Change[], graph: DependencyGraph): Change[] {
  const known = new Map<Change, Position>();
  const ofExpressions = expressionPositions(changes, graph);
  const position = (change: Change): Position =>
    entryOf(known, change, () => {
      const [own, more] = [positionOf(change, graph), ofExpressions.get(change)];
      return more ? { provides: [...own.provides, ...more.provides], needs: [...own.needs, ...more.needs] } : own;
    });
  const ranked = changes.toSorted((left, right) => rankOf(left) - rankOf(right));
  return foldIntoTables(inDependencyOrder(ranked, position), position);
}
