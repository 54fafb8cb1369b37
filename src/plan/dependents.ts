import type { Disturbance } from '../ingot/dependencies/dependency';
import type { DependencyGraph } from '../ingot/dependencies/graph';
import { nameKey } from '../ingot/names';
import { keyOf, type ObjectKey } from '../ingot/object-keys';
import { looseObjectsOf, membersOf, membersOfKind, tableOfKey, type SchemaObject } from '../ingot/objects';
import type { Table } from '../ingot/table';
import { entryOf, groupBy, keyBy } from '../support/collections';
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
  /** By the table of what they lead to. */
  readonly #ofMembers = new Map<string | undefined, Edges>();
  #byName?: ReadonlyMap<string, Table>;
  #policies?: readonly SchemaObject[];
  #referrers?: ReadonlyMap<string, readonly SchemaObject[]>;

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
    const fromTopLevel = (this.#ofTopLevel ??= this.#edges(looseObjectsOf(ingot))).get(key) ?? [];
    // No member minds a new column, so the commonest migration need not look at the members of every table.
    if (how === 'reshaped') return [...fromTopLevel];
    const owner = tableOfKey(key);
    const fromMembers = entryOf(this.#ofMembers, owner, () => this.#edges(this.#membersThatMayNeed(owner)));
    return [...fromTopLevel, ...(fromMembers.get(key) ?? [])];
  }

  /** Only a foreign key or a policy reaches into another table. What is outside the tables, any member may need. */
  #membersThatMayNeed(owner: string | undefined): readonly SchemaObject[] {
    const { tables } = this.graph.ingot;
    if (owner === undefined) return tables.flatMap(membersOf);
    this.#byName ??= keyBy(tables, nameKey);
    this.#referrers ??= groupBy(
      tables.flatMap((table) => membersOfKind(table, 'foreignKey')),
      ({ definition }) => nameKey(definition.references),
    );
    const table = this.#byName.get(owner);
    this.#policies ??= tables.flatMap((each) => membersOfKind(each, 'policy'));
    return [...(table ? membersOf(table) : []), ...(this.#referrers.get(owner) ?? []), ...this.#policies];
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
