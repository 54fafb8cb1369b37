import { placeholderOrigin } from '../../loader/run/placeholders';
import { UsageError } from '../../support/errors';
import type { EntityClass } from '../annotations';

/** Calls `() => Person`. */
export function classFrom(thunk: unknown): EntityClass {
  if (typeof thunk !== 'function' || /^class\b/.test(Function.prototype.toString.call(thunk))) {
    throw new UsageError('the target must be a function that returns its class, such as () => Person.');
  }
  return asClass(thunk());
}

export function asClass(value: unknown): EntityClass {
  const origin = placeholderOrigin(value);
  if (typeof value === 'function' && !origin) return value as EntityClass;
  throw new UsageError(`the target is ${origin ?? String(value)}, not a class. Check its import.`);
}

class Picked {
  constructor(
    readonly side: 'here' | 'there',
    readonly property: string,
  ) {}
}

/** The properties that `(self, other) => [self.a, other.b]`, or a list of such pairs, names on each side. */
export function selectedPairs(selector: unknown): { here: string[]; there: string[] } {
  const spy = (side: Picked['side']): object => new Proxy({}, { get: (_, name) => new Picked(side, String(name)) });
  const result: unknown = typeof selector === 'function' ? selector(spy('here'), spy('there')) : undefined;
  const picked: unknown[] = Array.isArray(result) ? result.flat() : [];
  const on = (side: Picked['side']): string[] =>
    picked.flatMap((each) => (each instanceof Picked && each.side === side ? each.property : []));
  const [here, there] = [on('here'), on('there')];
  if (here.length > 0 && here.length === there.length && picked.length === 2 * here.length) return { here, there };
  throw new UsageError('the second argument must pair a property of each class: (self, other) => [self.a, other.b].');
}
