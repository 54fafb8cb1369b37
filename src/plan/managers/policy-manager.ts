import type { Policy } from '../../ingot/access';
import { same } from '../../ingot/equality';
import { keyOf } from '../../ingot/object-keys';
import { membersOfKind } from '../../ingot/objects';
import type { Change } from '../change';
import { isAtRest, type Comparison, type Manager } from '../comparison';
import type { TablePair } from '../pairing/pairs';
import { memberChanges } from './members';

/** Policies and row security. What can is altered in place, and what goes stays until its successors are there. */
export class PolicyManager implements Manager {
  changes(comparison: Comparison): Change[] {
    return comparison.tables
      .filter((pair) => !isAtRest(pair, comparison))
      .flatMap((pair) => [...ofPolicies(pair, comparison), ...ofRowSecurity(pair, comparison)]);
  }
}

function ofPolicies(pair: TablePair, comparison: Comparison): Change[] {
  const changes = memberChanges(pair, (table) => membersOfKind(table, 'policy'), true, comparison);
  const successors = pair.to ? membersOfKind(pair.to, 'policy') : [];
  const altered = new Set<string>();
  const settled = changes.map((change): Change => {
    if (change.kind !== 'drop' || change.object.kind !== 'policy') return change;
    if (!pair.to || change.restored || comparison.broken.has(keyOf(change.object))) return change;
    const from = comparison.renames.member(change.object);
    const object = successors.find(({ definition }) => definition.name === from.definition.name);
    if (!object) return { kind: 'drop', object: from, late: true };
    const isCreated = changes.some((each) => each.kind === 'create' && !each.restored && same(each.object, object));
    if (!isCreated || !canAlter(from.definition, object.definition)) return change;
    altered.add(keyOf(object));
    return { kind: 'replace', from, object };
  });
  return settled.filter((change) => change.kind !== 'create' || !altered.has(keyOf(change.object)));
}

/** `ALTER POLICY` sets roles and conditions, but takes no condition away. */
function canAlter(from: Policy, to: Policy): boolean {
  const keeps = (['using', 'withCheck'] as const).every(
    (field) => from[field] === undefined || to[field] !== undefined,
  );
  return keeps && from.for === to.for && from.restrictive === to.restrictive;
}

function ofRowSecurity({ from, to }: TablePair, { renames }: Comparison): Change[] {
  const [old] = from ? membersOfKind(from, 'rowSecurity') : [];
  const [next] = to ? membersOfKind(to, 'rowSecurity') : [];
  // A table that is dropped keeps it to the last.
  if (!to || same(old?.definition, next?.definition)) return [];
  if (!old) return next ? [{ kind: 'create', object: next }] : [];
  const moved = renames.member(old);
  return [next ? { kind: 'replace', from: moved, object: next } : { kind: 'drop', object: moved, late: true }];
}
