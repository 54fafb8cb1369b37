import type { Disturbance } from '../ingot/dependencies/dependency';
import type { DependencyGraph } from '../ingot/dependencies/graph';
import { keyOf, membersOf, objectsOf, type ObjectKey, type SchemaObject } from '../ingot/objects';
import type { Table } from '../ingot/table';
import { groupBy } from '../support/collections';
import type { Disturbed } from './disturbances';

interface Edge {
  readonly dependent: SchemaObject;
  readonly on: ObjectKey;
  readonly brokenBy: readonly Disturbance[];
}

type Edges = ReadonlyMap<ObjectKey, readonly Edge[]>;

/** The one mechanism by which a change gets whatever stands in its way dropped first and restored afterwards. */
export class Dependents {
  #ofTopLevel?: Edges;
  #ofMembers?: Edges;

  constructor(private readonly graph: DependencyGraph) {}

  /** Every object that cannot sit through these disturbances, or through the dropping of another such object. */
  brokenBy(disturbances: readonly Disturbed[]): Set<ObjectKey> {
    const broken = new Set<ObjectKey>();
    const queue = [...disturbances];
    for (const [key, how] of queue) {
      for (const { dependent, brokenBy } of this.#edgesTo(key, how)) {
        const dependentKey = keyOf(dependent);
        if (!brokenBy.includes(how) || broken.has(dependentKey)) continue;
        broken.add(dependentKey);
        // A column that holds data only lets go of its default or its numbering for a while.
        if (dependent.kind !== 'column' || dependent.definition.computed) queue.push([dependentKey, 'removed']);
      }
    }
    return broken;
  }

  #edgesTo(key: ObjectKey, how: Disturbance): Edge[] {
    const { ingot } = this.graph;
    const fromTopLevel = (this.#ofTopLevel ??= this.#edges(objectsOf({ ...ingot, tables: [] }))).get(key) ?? [];
    // No member minds a new column, so the commonest migration need not look at the members of every table.
    if (how === 'reshaped') return [...fromTopLevel];
    this.#ofMembers ??= this.#edges(ingot.tables.flatMap((table) => membersOf(withBreakableColumns(table))));
    return [...fromTopLevel, ...(this.#ofMembers.get(key) ?? [])];
  }

  #edges(objects: readonly SchemaObject[]): Edges {
    const edges = objects.flatMap((dependent) =>
      this.graph
        .dependenciesOf(dependent)
        .flatMap(({ on, brokenBy }) => (brokenBy.length > 0 ? [{ dependent, on, brokenBy }] : [])),
    );
    return groupBy(edges, ({ on }) => on);
  }
}

/** A column that only holds values has nothing to let go of. */
function withBreakableColumns(table: Table): Table {
  const columns = table.columns.filter(
    (column) => column.computed ?? column.generation ?? column.default?.kind === 'expression',
  );
  return { ...table, columns };
}
