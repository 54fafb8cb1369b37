import { same } from '../../ingot/equality';
import { interimName } from '../../ingot/names';
import type { ObjectOf } from '../../ingot/objects';
import type { Composite, Field } from '../../ingot/user-types';
import type { Change, ChangeOf } from '../change';
import type { Comparison } from '../comparison';
import { isMatched, type Pair } from '../pairing/pairs';

/** Fields go before anything is built, so that their types can go too. One that a backfill reads stays to the end. */
export function alterComposite(
  from: Composite,
  to: Composite,
  pairs: readonly Pair<Field>[],
  { lingering, rules }: Comparison,
): Change[] {
  const gone = pairs.flatMap((pair) => (pair.from && !pair.to ? pair.from : []));
  const late = gone.filter(({ name }) => lingering.isRead(name) && !to.fields.some((field) => field.name === name));
  const renamed = pairs.filter(isMatched).filter((pair) => pair.from.name !== pair.to.name);
  const isSwap = renamed.some((pair) => renamed.some((other) => other.from.name === pair.to.name));
  const aside = (name: string): string => interimName(name, 'old', rules.capabilities.maxNameLength);
  const renames = isSwap
    ? [
        ...renamed.map(({ from: { name } }) => [name, aside(name)] as const),
        ...renamed.map((pair) => [aside(pair.from.name), pair.to.name] as const),
      ]
    : renamed.map((pair) => [pair.from.name, pair.to.name] as const);

  const thinned = { ...from, fields: from.fields.filter((field) => !gone.includes(field) || late.includes(field)) };
  const built = { ...to, fields: [...to.fields, ...late] };
  const step = (old: Composite, next: Composite, more: Partial<ChangeOf<'replace'>>): Change[] =>
    same(old, next) && !more.renames?.length ? [] : [{ kind: 'replace', from: wrap(old), object: wrap(next), ...more }];
  return [
    ...step(from, thinned, { stage: 'teardown' }),
    ...step(thinned, built, { renames }),
    ...step(built, to, { stage: 'cleanup' }),
  ];
}

function wrap(definition: Composite): ObjectOf<'composite'> {
  return { kind: 'composite', definition };
}
