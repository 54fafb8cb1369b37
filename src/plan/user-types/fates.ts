import type { Dependency } from '../../ingot/dependencies/dependency';
import { ofTyped } from '../../ingot/dependencies/of-user-types';
import { same } from '../../ingot/equality';
import { kindOf } from '../../ingot/kinds';
import { nameKey } from '../../ingot/names';
import { enumKey, keyOf, type ObjectKey } from '../../ingot/object-keys';
import { describeKey, type ObjectOf } from '../../ingot/objects';
import type { Field, Typed } from '../../ingot/user-types';
import { spellingOf } from '../../sql/wording';
import type { Comparison } from '../comparison';
import { isMatched, type Pair } from '../pairing/pairs';

export type UserType = ObjectOf<'domain' | 'composite'>;

/** Tells which of the old objects last through a migration, as the very objects that they are. */
export class Fates {
  readonly #obstacles = new Map<ObjectKey, string | undefined>();

  constructor(private readonly comparison: Comparison) {}

  /** The first of these that is dropped, if only to be made again. */
  firstLost(dependencies: readonly Dependency[]): ObjectKey | undefined {
    return dependencies.find(({ on }) => this.#isLost(on))?.on;
  }

  /** Why the server cannot alter a type into its namesake, if it cannot. */
  obstacle(from: UserType): string | undefined {
    const key = keyOf(from);
    if (!this.#obstacles.has(key)) {
      // A check may cast to its own domain.
      this.#obstacles.set(key, undefined);
      this.#obstacles.set(key, this.#findObstacle(from));
    }
    return this.#obstacles.get(key);
  }

  fieldsOf({ definition }: ObjectOf<'composite'>): readonly Pair<Field>[] {
    return this.comparison.fields.get(nameKey(definition)) ?? [];
  }

  #findObstacle(from: UserType): string | undefined {
    const to = this.comparison.after.objects.get(keyOf(from));
    if (from.kind === 'domain')
      return to?.kind === 'domain' ? this.#retyping('its base type', from.definition, to.definition) : undefined;
    if (to?.kind !== 'composite') return undefined;
    const kept = this.fieldsOf(from).filter(isMatched);
    const retyped = kept.map((pair) => this.#retyping(`the type of its field ${pair.to.name}`, pair.from, pair.to));
    const reached = from.definition.fields.map((field) => kept.find((pair) => pair.from === field)?.to).filter(Boolean);
    const isInOrder = reached.every((field, position) => field === to.definition.fields[position]);
    // A `down` can bring a field back only at the end, so there the order gives way to the values.
    const mayReorder = this.comparison.reversing && kept.length < to.definition.fields.length;
    return retyped.find(Boolean) ?? (isInOrder || mayReorder ? undefined : REORDERED);
  }

  #retyping(what: string, from: Typed, to: Typed): string | undefined {
    const { rules, before } = this.comparison;
    const [old, next] = [from, to].map(({ type }) => spellingOf(rules.formatType(type), rules.capabilities.quoting));
    if (old !== next) return `${what} changes from ${rules.formatType(from.type)} to ${rules.formatType(to.type)}`;
    if (from.collation !== to.collation) return `${what} gets another collation`;
    const lost = this.firstLost(ofTyped(from, before).filter(({ order }) => order === 'firm'));
    return lost && `${what} needs ${describeKey(lost)}, which has to be made again`;
  }

  #isLost(key: ObjectKey): boolean {
    const { before, after, broken, enums, rules } = this.comparison;
    const [from, to] = [before.objects.get(key), after.objects.get(key)];
    if (!from || 'table' in from || from.kind === 'table') return false;
    if (from.kind === 'enum') return enums.some((pair) => pair.from && enumKey(pair.from) === key && !pair.to);
    if (!to || 'table' in to) return true;
    if (from.kind === 'domain' || from.kind === 'composite') return this.obstacle(from) !== undefined;
    const stays =
      same(from.definition, to.definition) ||
      kindOf(from).replaces?.(from.definition, to.definition, rules.capabilities);
    return broken.has(key) || !stays;
  }
}

export const REORDERED = 'its fields get another order';
