import { assemble } from '../../../ingot/assemble';
import type { Capabilities } from '../../../ingot/capabilities';
import { DependencyGraph } from '../../../ingot/dependencies/graph';
import { equivalent, same } from '../../../ingot/equality';
import type { Ingot } from '../../../ingot/ingot';
import { kindOf } from '../../../ingot/kinds';
import type { KnownDifference, KnownDifferences } from '../../../ingot/known-difference';
import { nameKey } from '../../../ingot/names';
import { keyOf, tableKey, type ObjectKey } from '../../../ingot/object-keys';
import { describeObject, membersOf, tableOfKey, type SchemaObject } from '../../../ingot/objects';
import type { Renames } from '../../../plan/renames';
import { withDeclaredTablesSplit } from './declared-tables';
import { areTwins, isBehaviour, labelled, restate } from './restate';
import { withSqlRestated } from './restate-sql';

export interface Overlaid {
  readonly ingot: Ingot;
  /** Those that remain, in the names that hold now. */
  readonly known: KnownDifferences;
  /** Sentences about what stands and needs something that is going. */
  readonly unmet: readonly string[];
}

/** A difference whose entities' side is unchanged. */
interface Standing {
  readonly entities: readonly SchemaObject[];
  /** As it is stored, in the old names. */
  readonly database: readonly SchemaObject[];
}

/** Lays the database's side of each known difference over the entities, wherever their own side is unchanged. */
export function overlay(
  entities: Ingot,
  stored: Ingot,
  known: KnownDifferences,
  capabilities: Capabilities,
  renames?: Renames,
): Overlaid {
  return new Overlay(
    new DependencyGraph(entities, capabilities),
    new DependencyGraph(stored, capabilities),
    renames,
  ).of(known);
}

/** The object under a key, with its members if it is a table. */
export function wholeOf(key: ObjectKey, graph: DependencyGraph): SchemaObject[] {
  const object = graph.objects.get(key);
  const table = object?.kind === 'table' ? graph.table(object.definition) : undefined;
  return object ? [object, ...(table ? membersOf(table) : [])] : [];
}

class Overlay {
  readonly #standing = new Map<string, Standing>();
  readonly #objects: Map<ObjectKey, SchemaObject>;

  constructor(
    private readonly read: DependencyGraph,
    private readonly kept: DependencyGraph,
    private readonly renames: Renames | undefined,
  ) {
    this.#objects = new Map(read.objects);
  }

  of(known: KnownDifferences): Overlaid {
    for (const [id, difference] of withDeclaredTablesSplit(known, this.read, this.kept)) {
      const standing = this.#ifUnchanged(difference);
      if (standing) this.#standing.set(id, standing);
    }
    for (const { entities, database } of this.#standing.values()) {
      const replacements = database.map((object) => labelled(this.#carried(object), entities[0]));
      // Deleting a key that is set again would move a column to the end.
      for (const key of entities.map(keyOf))
        if (!replacements.some((each) => keyOf(each) === key)) this.#objects.delete(key);
      for (const object of replacements) this.#objects.set(keyOf(object), object);
    }
    this.#buildWhatEditsNeed();
    const unmet = this.#dropWhatLostItsColumns();
    const remaining = [...this.#standing].flatMap(([id, { entities, database }]): [string, KnownDifference][] => {
      const main = database[0] ? this.#restate(database[0]) : entities[0];
      return main ? [[id, { key: keyOf(main), entities }]] : [];
    });
    return { ingot: assemble(this.#objects.values()), known: new Map(remaining), unmet };
  }

  #ifUnchanged({ key, entities: recorded }: KnownDifference): Standing | undefined {
    const entities = recorded.flatMap((object) => this.#counterpartOf(object) ?? []);
    if (entities.length < recorded.length) return undefined;
    const [ours, theirs] = [entities[0], this.kept.objects.get(key)];
    if (!theirs)
      return ours && wholeOf(keyOf(ours), this.read).length === entities.length
        ? { entities, database: [] }
        : undefined;
    const now = keyOf(this.#restate(theirs));
    if (this.read.objects.has(now) && now !== (ours && keyOf(ours))) return undefined;
    return { entities, database: ours ? [theirs] : wholeOf(key, this.kept) };
  }

  /** What the entities have now for a recorded object, unless they have edited it. */
  #counterpartOf(recorded: SchemaObject): SchemaObject | undefined {
    const { quoting } = this.read.capabilities;
    const moved = this.#restate(recorded);
    const namesake = this.read.objects.get(keyOf(moved));
    if (namesake && equivalent(namesake.definition, moved.definition, quoting)) return namesake;
    if (!('table' in moved) || same(moved, recorded)) return undefined;
    return wholeOf(tableKey(moved.table), this.read).find((each) => areTwins(each, moved, quoting));
  }

  /** A new index on a column that the database lacks asks for that column too. */
  #buildWhatEditsNeed(): void {
    const ids = new Map([...this.#standing].flatMap(([id, { entities }]) => entities.map((each) => [keyOf(each), id])));
    const edited = [...this.#objects]
      .filter(([key, object]) => object === this.read.objects.get(key) && !same(object, this.kept.objects.get(key)))
      .map(([, object]) => object);
    // The loop also visits those that it adds.
    for (const object of edited) {
      for (const { on, order } of this.read.dependenciesOf(object)) {
        const id = order === 'firm' && !this.#objects.has(on) ? ids.get(on) : undefined;
        const standing = id === undefined ? undefined : this.#standing.get(id);
        if (id === undefined || !standing) continue;
        // The database's key serves under any name. But MySQL replaces an index that it made for an earlier foreign key.
        const [theirs] = standing.database;
        if (
          theirs &&
          !(theirs.kind === 'index' && object.kind === 'foreignKey' && tableOfKey(on) === nameKey(object.table))
        )
          continue;
        if (theirs) this.#objects.delete(keyOf(this.#restate(theirs)));
        for (const needed of standing.entities) this.#objects.set(keyOf(needed), needed);
        edited.push(...standing.entities);
        this.#standing.delete(id);
      }
    }
  }

  /** A member goes with its table, and an index or a constraint also with a column or table that it names. */
  #dropWhatLostItsColumns(): string[] {
    const isGone = (object: SchemaObject): boolean => !this.#objects.has(keyOf(this.#restate(object)));
    const isRelational = ({ kind }: SchemaObject): boolean => kind === 'table' || kind === 'column';
    const unmet: string[] = [];
    for (const [id, { database }] of this.#standing) {
      for (const object of database) {
        const lost = this.kept
          .dependenciesOf(object)
          .flatMap(({ on, order }) => (order === 'firm' && this.kept.objects.get(on)) || [])
          // Any other key on the same columns serves a foreign key as well.
          .filter((needed) => (isRelational(needed) || !('table' in needed)) && isGone(needed));
        if (!lost[0]) continue;
        const goes =
          'table' in object &&
          (lost.some((each) => keyOf(each) === tableKey(object.table)) ||
            (lost.some(isRelational) &&
              !isBehaviour(object) &&
              !kindOf(object).holdsData(object.definition, this.kept.capabilities)));
        if (!goes) unmet.push(`${describeObject(object)} needs ${describeObject(lost[0])}, which is going.`);
        else this.#objects.delete(keyOf(this.#restate(object)));
        if (goes && object === database[0]) this.#standing.delete(id);
      }
    }
    return unmet;
  }

  #carried(object: SchemaObject): SchemaObject {
    return this.#restate(
      this.renames?.movesTablesOrColumns ? withSqlRestated(object, this.renames, this.kept) : object,
    );
  }

  #restate(object: SchemaObject): SchemaObject {
    return restate(object, this.renames);
  }
}
