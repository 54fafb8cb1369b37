import type { EnumType, QualifiedName } from '../../ingot/ingot';
import { nameOf, sameName } from '../../ingot/names';
import { enumKey } from '../../ingot/object-keys';
import type { Change } from '../change';
import type { Comparison, Manager } from '../comparison';
import type { EnumPair } from '../pairing/pair-enums';
import { isMatched, type Matched } from '../pairing/pairs';

/** Named enums. One that is rebuilt steps aside for its successor, and goes once its columns are converted. */
export class EnumManager implements Manager {
  changes({ enums, renames, lingering }: Comparison): Change[] {
    const leaving = new Map(
      enums.flatMap(({ from, to }) => {
        if (!from || to) return [];
        const definition: EnumType = { ...renames.enum(from), values: from.values };
        return [[enumKey(from), { kind: 'enum', definition }] as const];
      }),
    );
    return enums.flatMap((pair): Change[] => {
      const { from, to } = pair;
      if (!from)
        return to
          ? [{ kind: 'create', object: { kind: 'enum', definition: to }, former: leaving.get(enumKey(to)) }]
          : [];
      const name = renames.enum(from);
      const isAside = !to && !sameName(from, name);
      const rename: Change[] = sameName(from, name)
        ? []
        : [{ kind: 'rename', object: { kind: 'enum', definition: from }, to: name, interim: isAside }];
      if (isMatched(pair)) return [...rename, ...valueChanges(pair, nameOf(name))];
      const object = leaving.get(enumKey(from));
      return object ? [...rename, { kind: 'drop', object, late: lingering.has(enumKey(from)), restored: isAside }] : [];
    });
  }
}

function valueChanges({ from, to, relabel = new Map() }: Matched<EnumPair>, name: QualifiedName): Change[] {
  const kept = new Set(from.values.map((value) => relabel.get(value) ?? value));
  const renamed = [...relabel].map(([old, value]): Change => ({
    kind: 'renameEnumValue',
    enum: name,
    from: old,
    to: value,
  }));
  const added = to.values.flatMap((value, position): Change[] => {
    const before = to.values.slice(position).find((later) => kept.has(later));
    return kept.has(value) ? [] : [{ kind: 'addEnumValue', enum: name, value, before }];
  });
  return [...renamed, ...added];
}
