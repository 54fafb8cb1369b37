import { readStatements } from '../sql/read-statements';
import type { Statement } from '../sql/statement';
import { wording } from '../sql/wording';
import { keyBy } from '../support/collections';
import { assemble } from './assemble';
import type { Capabilities } from './capabilities';
import { same } from './equality';
import type { Ingot, SqlObject } from './ingot';
import { keyOf, tableKey, type ObjectKey } from './object-keys';
import { objectsOf, type SchemaObject } from './objects';

type Objects = ReadonlyMap<ObjectKey, SchemaObject>;

export interface LiftScope {
  /** The text that the statement's tokens point into. */
  readonly sql: string;
  /** The objects beside the statement, with all that has been lifted so far. */
  readonly own: Objects;
  /** Those of the ingot that it is compared with. */
  readonly other: Objects;
}

/**
 * Says what a statement of an SQL object does, in terms of the model: the objects that it makes or alters, as they are
 * afterwards, and the main one first. It gives nothing unless it has understood every token.
 */
export type Lifter = (statement: Statement, scope: LiftScope) => readonly SchemaObject[] | undefined;

interface Engine {
  readonly capabilities: Capabilities;
  lifters(): Promise<readonly Lifter[]>;
}

export interface Lifted {
  readonly ingot: Ingot;
  /** The SQL objects that it no longer has. */
  readonly moved: readonly SqlObject[];
  /** Those that keep some statements which the other ingot lacks. Their `down` still undoes them all. */
  readonly torn: readonly SqlObject[];
}

/** The same schema, with those of its SQL objects' statements in the model that the other ingot has in the model. */
export async function lift(ingot: Ingot, other: Ingot, engine: Engine): Promise<Lifted> {
  const unchanged = { ingot, moved: [], torn: [] };
  const shared = new Set(other.sqlObjects.flatMap(({ up }) => up));
  if (ingot.sqlObjects.every(({ up }) => up.every((sql) => shared.has(sql)))) return unchanged;
  const lifters = await engine.lifters();
  if (lifters.length === 0) return unchanged;

  const { quoting } = engine.capabilities;
  const worded = (sql: string): string => wording(sql, quoting);
  const staying = new Set([...shared].map(worded));
  const model = new Model(ingot, other);
  const isLifted = (sql: string): boolean => {
    const statements = staying.has(worded(sql)) ? [] : readStatements(sql, quoting);
    return model.take(statements, sql, lifters);
  };
  const left = new Map(ingot.sqlObjects.map((object) => [object, object.up]));
  // A statement may alter what an object further down the list creates.
  for (let before = -1; before !== model.taken;) {
    before = model.taken;
    for (const [object, up] of left)
      left.set(
        object,
        up.filter((sql) => !isLifted(sql)),
      );
  }
  if (model.taken === 0) return unchanged;

  const [moved, torn]: [SqlObject[], SqlObject[]] = [[], []];
  for (const [object, up] of left) {
    if (up.length === object.up.length) continue;
    const rest = new Set(up.map(worded));
    const heirs = other.sqlObjects.filter(
      (each) => each.up.length > 0 && each.up.every((sql) => rest.has(worded(sql))),
    );
    const isWhole = new Set(heirs.flatMap((each) => each.up.map(worded))).size === rest.size;
    (isWhole ? moved : torn).push(object);
    model.replace(object, isWhole ? heirs : [{ ...object, up }]);
  }
  return { ingot: model.ingot(), moved, torn };
}

class Model {
  taken = 0;
  readonly #own: Map<ObjectKey, SchemaObject>;
  readonly #given: Objects;
  readonly #other: Objects;

  constructor(ingot: Ingot, other: Ingot) {
    this.#given = keyBy(objectsOf(ingot), keyOf);
    this.#own = new Map(this.#given);
    this.#other = keyBy(objectsOf(other), keyOf);
  }

  /** Takes in all the statements of a text, or none. */
  take(statements: readonly Statement[], sql: string, lifters: readonly Lifter[]): boolean {
    const before = statements.length > 1 ? new Map(this.#own) : undefined;
    const isTaken = statements.length > 0 && statements.every((statement) => this.#takeOne(statement, sql, lifters));
    if (isTaken) this.taken++;
    else if (before) {
      this.#own.clear();
      for (const [key, object] of before) this.#own.set(key, object);
    }
    return isTaken;
  }

  replace(definition: SqlObject, others: readonly SqlObject[]): void {
    this.#own.delete(keyOf({ kind: 'sql', definition }));
    this.#put(others.map((each) => ({ kind: 'sql', definition: each })));
  }

  ingot(): Ingot {
    return assemble(this.#own.values());
  }

  #takeOne(statement: Statement, sql: string, lifters: readonly Lifter[]): boolean {
    return lifters.some((lifter) => {
      const objects = lifter(statement, { sql, own: this.#own, other: this.#other }) ?? [];
      const isClaimed = objects[0] !== undefined && this.#isClaimed(objects[0]);
      if (isClaimed) this.#put(objects);
      return isClaimed;
    });
  }

  /** Whether the other ingot models what the statement is about. If not, the statement is simply new, or gone. */
  #isClaimed(object: SchemaObject): boolean {
    const key = keyOf(object);
    const isLifted = (each: ObjectKey): boolean => this.#own.has(each) && !this.#given.has(each);
    if (isLifted(key) || ('table' in object && isLifted(tableKey(object.table)))) return true;
    const [own, other] = [this.#own.get(key), this.#other.get(key)];
    if (!own || !other) return other !== undefined;
    const fieldsOf = ({ definition }: SchemaObject): Map<string, unknown> => new Map(Object.entries(definition));
    const [had, wanted] = [fieldsOf(own), fieldsOf(other)];
    const changed = [...fieldsOf(object)].filter(([field, value]) => !same(value, had.get(field)));
    return changed.length > 0 && changed.every(([field]) => wanted.get(field) !== undefined);
  }

  #put(objects: readonly SchemaObject[]): void {
    for (const object of objects) {
      this.#own.set(keyOf(object), object);
      // The sequence of a serial column is no object of its own.
      if (object.kind !== 'column' || object.definition.generation?.kind !== 'serial') continue;
      const { name } = object.definition.generation.sequence;
      this.#own.delete(keyOf({ kind: 'sequence', definition: { schema: object.table.schema, name } }));
    }
  }
}
