import { differences } from '../../ingot/difference';
import { same } from '../../ingot/equality';
import type { EnumType, Ingot, QualifiedName } from '../../ingot/ingot';
import { nameKey } from '../../ingot/names';
import { groupBy, keyBy } from '../../support/collections';
import { isMatched, pairByKey, type ColumnPair, type Matched, type Pair, type TablePair } from './pairs';

/** With both sides, the type is changed where it stands. One that cannot be is here twice, as gone and as new. */
export interface EnumPair extends Pair<EnumType> {
  readonly relabel?: ReadonlyMap<string, string>;
}

interface Setting {
  readonly before: Ingot;
  readonly after: Ingot;
  readonly tables: readonly TablePair[];
  /** An added value cannot be used before its transaction commits. */
  readonly inOneTransaction: boolean;
}

const keyOfEnum = (name: QualifiedName | undefined): string => (name ? nameKey(name) : '');

/** An enum follows its columns, so that a derived name follows a rename. Without columns it goes by its name. */
export function pairEnums(setting: Setting): EnumPair[] {
  const { before, after, tables } = setting;
  const columns = tables.flatMap((table) => table.columns.filter((pair) => pair.from?.type.enum ?? pair.to?.type.enum));
  const staying = columns.filter(isMatched);
  const leaving = groupBy(staying, ({ from }) => keyOfEnum(from.type.enum));
  const entering = groupBy(staying, ({ to }) => keyOfEnum(to.type.enum));
  const [olds, news] = [keyBy(before.enums, nameKey), keyBy(after.enums, nameKey)];

  const followed: Pair<EnumType>[] = [];
  for (const [key, from] of olds) {
    const target = keyOfEnum(leaving.get(key)?.[0]?.to.type.enum);
    const to = news.get(target);
    if (!to || !sameItems(leaving.get(key), entering.get(target))) continue;
    followed.push({ from, to });
    olds.delete(key);
    news.delete(target);
  }

  return [...followed, ...pairByKey([...olds.values()], [...news.values()], nameKey)].flatMap((pair): EnumPair[] => {
    if (!isMatched(pair)) return [pair];
    const own = leaving.get(nameKey(pair.from));
    const relabel = own?.[0]?.relabel ?? new Map<string, string>();
    if (same(pair.from.values, pair.to.values) && relabel.size === 0) return [pair];
    const exclusive = sameItems(own, entering.get(nameKey(pair.to))) && !own?.some(({ conversion }) => conversion);
    return exclusive && growsInPlace(pair, relabel, columns, setting)
      ? [{ ...pair, relabel }]
      : [{ from: pair.from }, { to: pair.to }];
  });
}

function sameItems<Item>(left: readonly Item[] = [], right: readonly Item[] = []): boolean {
  return left.length === right.length && left.every((item, position) => item === right[position]);
}

// The server can rename and add values, but neither remove nor reorder them.
function growsInPlace(
  { from, to }: Matched<Pair<EnumType>>,
  relabel: ReadonlyMap<string, string>,
  columns: readonly ColumnPair[],
  setting: Setting,
): boolean {
  const kept = from.values.map((value) => relabel.get(value) ?? value);
  if (
    !same(
      kept,
      to.values.filter((value) => kept.includes(value)),
    )
  )
    return false;
  const added = to.values.filter((value) => !kept.includes(value));
  if (added.length === 0 || !setting.inOneTransaction) return true;
  const texts = textsThatMayUse(to, columns, setting);
  return !added.some((value) =>
    texts.some((text) => text.includes(JSON.stringify(value.split(/['"\\]/)[0]).slice(1, -1))),
  );
}

function textsThatMayUse(type: EnumType, columns: readonly ColumnPair[], { before, after }: Setting): string[] {
  const written = differences(before, after).map(({ found }) => {
    if (found?.kind === 'enum') return undefined;
    if (found?.kind !== 'column') return found?.definition;
    return [
      found.definition.computed,
      keyOfEnum(found.definition.type.enum) === nameKey(type) && found.definition.default,
    ];
  });
  return [...written, ...columns.map(({ fill, placeholder }) => [fill, placeholder])].map((each) =>
    JSON.stringify(each ?? ''),
  );
}
