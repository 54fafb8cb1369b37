import { equivalent } from '../../ingot/equality';
import { keyOf } from '../../ingot/object-keys';
import type { TableMember } from '../../ingot/objects';
import type { Table } from '../../ingot/table';
import type { Change } from '../change';
import { isAtRest, type Comparison } from '../comparison';
import type { TablePair } from '../pairing/pairs';

type Member = Exclude<TableMember, { readonly kind: 'column' }>;

/**
 * The changes to one table's members of some kind. They hold no data, so they are known by what they are, not by their
 * names: that is how a derived name follows a rename, and why nobody has to be asked.
 */
export function memberChanges(
  pair: TablePair,
  select: (table: Table) => readonly Member[],
  canRename: boolean,
  comparison: Comparison,
): Change[] {
  if (isAtRest(pair, comparison)) return [];
  const { from, to } = pair;
  const { renames, broken, rules } = comparison;
  const added = new Set(to ? select(to) : []);
  const gone = new Map((from ? select(from) : []).map((old) => [old, renames.member(old)]));
  const changes: Change[] = [];

  const match = (
    rule: (old: Member, sameName: boolean) => boolean,
    act: (old: Member, moved: Member, next: Member) => Change[],
  ): void => {
    for (const [old, moved] of gone) {
      const next = [...added].find(({ kind, definition }) => {
        if (kind !== moved.kind || !rule(old, definition.name === moved.definition.name)) return false;
        return equivalent({ ...moved.definition, name: definition.name }, definition, rules.capabilities.quoting);
      });
      if (!next) continue;
      gone.delete(old);
      added.delete(next);
      changes.push(...act(old, moved, next));
    }
  };
  const isIntact = (old: Member): boolean => broken.size === 0 || !broken.has(keyOf(old));

  match(
    (old, sameName) => sameName && isIntact(old),
    () => [],
  );
  match(
    (old) => canRename && isIntact(old),
    (_, moved, next) => [{ kind: 'rename', object: moved, to: { name: next.definition.name } }],
  );
  match(
    () => true,
    (old, _, next) => [
      { kind: 'drop', object: old, restored: true },
      { kind: 'create', object: next, restored: true, former: old },
    ],
  );
  const namesake = (next: Member): Member | undefined =>
    [...gone.keys()].find(({ kind, definition }) => kind === 'primaryKey' || definition.name === next.definition.name);
  return [
    ...changes,
    ...[...gone.keys()].map((object): Change => ({ kind: 'drop', object })),
    ...[...added].map((object): Change => ({ kind: 'create', object, former: namesake(object) })),
  ];
}
