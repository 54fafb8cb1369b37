import type { DependencyGraph } from '../../../ingot/dependencies/graph';
import type { KnownDifference, KnownDifferences } from '../../../ingot/known-difference';
import { keyOf } from '../../../ingot/object-keys';
import { membersBesides, type SchemaObject } from '../../../ingot/objects';
import { groupBy } from '../../../support/collections';
import { roleOf } from './restate';
import { idUnder } from './review-file';

/**
 * A new entity for a table that only the database had says nothing of its triggers, indexes and constraints. Each that
 * it does not declare becomes a difference of its own, on the table's line. What holds values is a question instead.
 */
export function withDeclaredTablesSplit(
  known: KnownDifferences,
  read: DependencyGraph,
  kept: DependencyGraph,
): KnownDifferences {
  const split = ([id, difference]: [string, KnownDifference]): [string, KnownDifference][] => {
    const [ours, theirs] = [read, kept].map((graph) => attachmentsOf(difference, graph));
    if (difference.entities.length > 0 || !ours || !theirs) return [[id, difference]];
    const added = new Set(ours.filter((each) => !kept.objects.has(keyOf(each))).map((each) => roleOf(each, read)));
    const others = theirs.filter((each) => !read.objects.has(keyOf(each)));
    // The only one that does a job is replaced by the entity's, which has another name.
    const undeclared = [...groupBy(others, (each) => roleOf(each, kept))].flatMap(([role, rivals]) =>
      added.has(role) && rivals.length === 1 ? [] : rivals,
    );
    return undeclared.map(keyOf).map((key) => [idUnder(id, key), { key, entities: [] }]);
  };
  return new Map([...known].flatMap(split));
}

function attachmentsOf({ key }: KnownDifference, graph: DependencyGraph): SchemaObject[] | undefined {
  const object = graph.objects.get(key);
  const table = object?.kind === 'table' ? graph.table(object.definition) : undefined;
  return table && membersBesides(table, ['column', 'partition', 'primaryKey']);
}
