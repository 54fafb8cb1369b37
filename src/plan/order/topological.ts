import type { Dependency } from '../../ingot/dependencies/dependency';
import { UsageError } from '../../support/errors';

export interface Position {
  /** Items that provide the same key keep their order, and whoever needs it waits for the last. */
  readonly provides: readonly string[];
  /** A key that no item provides is there already. */
  readonly needs: readonly Pick<Dependency, 'on' | 'order'>[];
}

interface Node<Item> extends Position {
  readonly item: Item;
  /** Those that it still waits for, and whether firmly. */
  readonly awaits: Map<Node<Item>, boolean>;
  readonly awaitedBy: Node<Item>[];
}

/** Keeps the given order, but that an item waits for what it needs, and follows as soon as that is there. */
export function inDependencyOrder<Item>(items: readonly Item[], positionOf: (item: Item) => Position): Item[] {
  const waiting = new Set<Node<Item>>();
  const ordered: Item[] = [];

  const emit = (first: Node<Item>): void => {
    const ready = [first];
    for (const node of ready) {
      waiting.delete(node);
      ordered.push(node.item);
      for (const next of node.awaitedBy) {
        if (next.awaits.delete(node) && next.awaits.size === 0 && waiting.has(next)) ready.push(next);
      }
    }
  };

  for (const node of link(items, positionOf)) {
    if (node.awaits.size === 0) emit(node);
    else waiting.add(node);
  }
  while (waiting.size > 0) emit(weakestLink(waiting));
  return ordered;
}

function link<Item>(items: readonly Item[], positionOf: (item: Item) => Position): Node<Item>[] {
  const nodes = items.map((item): Node<Item> => ({ item, ...positionOf(item), awaits: new Map(), awaitedBy: [] }));
  const providers = new Map<string, Node<Item>>();
  const wait = (node: Node<Item>, other: Node<Item> | undefined, firmly: boolean): void => {
    if (!other || other === node) return;
    if (!node.awaits.has(other)) other.awaitedBy.push(node);
    node.awaits.set(other, firmly || node.awaits.get(other) === true);
  };
  for (const node of nodes) {
    for (const key of node.provides) {
      wait(node, providers.get(key), true);
      providers.set(key, node);
    }
  }
  for (const node of nodes) {
    for (const { on, order } of node.needs) if (order !== 'none') wait(node, providers.get(on), order === 'firm');
  }
  return nodes;
}

/** A node on a cycle that waits for nothing firmly. One that merely waits for a cycle must not go early. */
function weakestLink<Item>(waiting: ReadonlySet<Node<Item>>): Node<Item> {
  const canGo = (node: Node<Item>): boolean => ![...node.awaits.values()].includes(true);
  const path = new Set<Node<Item>>();
  let [node] = waiting;
  while (node && !path.has(node)) {
    path.add(node);
    [node] = node.awaits.keys();
  }
  const walk = [...path];
  const cycle = walk.slice(node ? walk.indexOf(node) : 0);
  const chosen = cycle.find(canGo) ?? [...waiting].find(canGo);
  if (chosen) return chosen;
  throw new UsageError(
    `these depend on each other in a circle: ${cycle.map(({ provides }) => provides[0]).join(', ')}.`,
    {
      hint: 'Take one of the references out.',
    },
  );
}
