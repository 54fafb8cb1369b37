import type { QualifiedName } from '../../ingot/ingot';
import { sameName } from '../../ingot/names';
import type { Group } from '../access/transactions';
import type { Change } from '../change';

/**
 * An expression replaces a column's values for good. So in a plan that commits step by step, it commits together with
 * every rule that could still refuse the new values. It has rewritten the table under a lock anyway.
 */
export function withTheirRules(groups: readonly Group[]): Group[] {
  const merged: Group[] = [];
  let joinsUntil = -1;
  for (const [at, group] of groups.entries()) {
    const open = at <= joinsUntil ? merged.pop() : undefined;
    for (const table of group.changes.flatMap(overwrittenBy)) {
      const lastRule = groups.findLastIndex(({ changes }) => changes.some((change) => canRefuse(change, table)));
      joinsUntil = Math.max(joinsUntil, lastRule);
    }
    merged.push(at <= joinsUntil ? { changes: [...(open?.changes ?? []), ...group.changes], together: true } : group);
  }
  return merged;
}

function overwrittenBy(change: Change): QualifiedName[] {
  if (change.kind !== 'alterColumn') return [];
  const overwrites = change.edits.some((edit) => edit.kind === 'convert' && edit.conversion.kind === 'expression');
  return overwrites ? [change.table] : [];
}

function canRefuse(change: Change, table: QualifiedName): boolean {
  if (change.kind === 'alterColumn')
    return sameName(change.table, table) && change.edits.some(({ kind }) => kind === 'forbidNull');
  if (change.kind !== 'create' || !('table' in change.object)) return false;
  const { kind, definition, table: owner } = change.object;
  if (kind === 'foreignKey') return sameName(owner, table) || sameName(definition.references, table);
  const isRule = kind === 'index' ? definition.unique === true : ['primaryKey', 'unique', 'check'].includes(kind);
  return isRule && sameName(owner, table);
}
