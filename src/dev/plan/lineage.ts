import type { Effect, Target } from './effects';

/** Where values are now. Without a column, any row of the table counts. */
export interface Origin {
  readonly table: readonly string[];
  readonly column?: string;
}

/** `empty`: a step of the plan made it. `filled`: and a later one wrote to it. */
type Source<Name> = Name | 'empty' | 'filled';

/** Follows tables and columns through the steps of a plan, back to the names that they have before it starts. */
export class Lineage {
  readonly #tables = new Map<string, Source<readonly string[]>>();
  readonly #columns = new Map<string, Source<readonly [string]>>();
  /** Rows may have gone to another partition, so one that is empty now need not be so by then. */
  #mayHaveMoved = false;

  /** `unknown` for a table that the plan itself fills. */
  originOf({ object, member }: Target): Origin | 'empty' | 'unknown' {
    const table = this.#tableOf(object);
    if (typeof table === 'string') return table === 'empty' ? table : 'unknown';
    const column = member === undefined ? 'filled' : this.#columnOf(object, member);
    return column === 'empty' ? column : { table, column: column === 'filled' ? undefined : column[0] };
  }

  /** Takes the effects of one statement, whose clauses all see the columns as they were before it. */
  follow(effects: readonly Effect[]): void {
    const columns = new Map<string, Source<readonly [string]>>();
    for (const effect of effects) {
      if (effect.kind === 'unknown') this.#mayHaveMoved = true;
      if (effect.target?.detached && this.#mayHaveMoved) this.#tables.set(keyOf(effect.target.detached), 'filled');
      if (!effect.target?.holdsValues) continue;
      const { object, member } = effect.target;
      if (member === undefined) {
        if (effect.kind === 'create') this.#tables.set(keyOf(object), 'empty');
        if (effect.kind === 'rename') this.#tables.set(keyOf(effect.to.object), this.#tableOf(object));
        if (effect.kind === 'insert' && this.#tableOf(object) === 'empty') this.#tables.set(keyOf(object), 'filled');
        continue;
      }
      const source = this.#columnOf(object, member);
      if (effect.kind === 'create') columns.set(this.#keyOf(object, member), 'empty');
      if (effect.kind === 'rename') columns.set(this.#keyOf(object, effect.to.member ?? ''), source);
      if (effect.kind === 'update' && source === 'empty') columns.set(this.#keyOf(object, member), 'filled');
    }
    for (const [key, source] of columns) this.#columns.set(key, source);
  }

  #tableOf(object: readonly string[]): Source<readonly string[]> {
    return this.#tables.get(keyOf(object)) ?? object;
  }

  #columnOf(object: readonly string[], member: string): Source<readonly [string]> {
    return this.#columns.get(this.#keyOf(object, member)) ?? [member];
  }

  #keyOf(object: readonly string[], member: string): string {
    return JSON.stringify([this.#tableOf(object), member]);
  }
}

function keyOf(object: readonly string[]): string {
  return JSON.stringify(object);
}
