import type { DependencyGraph } from '../../ingot/dependencies/graph';
import { entryOf, groupBy } from '../../support/collections';
import type { Change } from '../change';
import type { Comparison } from '../comparison';
import { attachKeys, foldIntoTables } from './merge';
import { positionOf, rankOf } from './positions';
import { orderRenames, type Rename } from './rename-order';
import { inDependencyOrder, type Position } from './topological';

type Stage = 'prepare' | 'teardown' | 'rename' | 'build' | 'cleanup';

/**
 * A migration looks at the rows, tears down what is in the way, renames, builds, and last drops what the building
 * still needed. So each stage has one set of names, and one dependency graph orders it.
 */
export function orderChanges(changes: readonly Change[], { before, after, rules }: Comparison): Change[] {
  const stages = groupBy(changes, stageOf);
  const of = (stage: Stage): Change[] => stages.get(stage) ?? [];
  return [
    ...of('prepare'),
    ...buildingOrder(of('teardown'), before).reverse(),
    ...orderRenames(of('rename') as Rename[], rules.capabilities.maxNameLength),
    ...attachKeys(buildingOrder(of('build'), after)),
    ...buildingOrder(of('cleanup'), before).reverse(),
  ];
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
