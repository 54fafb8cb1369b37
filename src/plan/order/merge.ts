import { assembleTable } from '../../ingot/assemble';
import { asKey, isOn, startsWith } from '../../ingot/keys';
import { nameKey, sameName } from '../../ingot/names';
import { headOf, membersOf, type TableMember } from '../../ingot/objects';
import type { Change, ChangeOf } from '../change';
import type { Position } from './topological';

type WholeTable = ChangeOf<'createTable' | 'dropTable'>;

/**
 * Moves each member of a created or dropped table into the table's own change, if all that it needs is there by then.
 * The changes are in the order of building.
 */
export function foldIntoTables(changes: readonly Change[], positionOf: (change: Change) => Position): Change[] {
  const readyAt = new Map<string, number>();
  const tables = new Map<string, { readonly at: number; readonly members: TableMember[] }>();
  changes.forEach((change, at) => {
    for (const key of positionOf(change).provides) readyAt.set(key, at);
    if (isWholeTable(change)) tables.set(nameKey(change.table), { at, members: membersOf(change.table) });
  });

  const apart = changes.filter((change) => {
    if ((change.kind !== 'create' && change.kind !== 'drop') || !('table' in change.object)) return true;
    const table = tables.get(nameKey(change.object.table));
    const { provides, needs } = positionOf(change);
    if (!table || needs.some(({ on }) => (readyAt.get(on) ?? -1) > table.at)) return true;
    table.members.push(change.object);
    for (const key of provides) readyAt.set(key, table.at);
    return false;
  });
  return apart.map((change) =>
    isWholeTable(change)
      ? { ...change, table: assembleTable(headOf(change.table), tables.get(nameKey(change.table))?.members ?? []) }
      : change,
  );
}

function isWholeTable(change: Change): change is WholeTable {
  return change.kind === 'createTable' || change.kind === 'dropTable';
}

/** AUTO_INCREMENT needs a key, and the key needs the numbers: they have to come in one statement. */
export function attachKeys(changes: readonly Change[]): Change[] {
  const attached = new Set<Change>();
  const merged = changes.map((change): Change => {
    if (change.kind !== 'addColumn' && (change.kind !== 'alterColumn' || change.phase !== 'number')) return change;
    const [column, serves] = change.kind === 'addColumn' ? [change.column, isOn] : [change.to, startsWith];
    if (column.generation?.kind !== 'autoIncrement') return change;
    const [first] = changes.flatMap((other) => {
      if (other.kind !== 'create' || (other.object.kind !== 'primaryKey' && other.object.kind !== 'index')) return [];
      const key = sameName(other.object.table, change.table) && asKey(other.object);
      return key && serves(key, [column.name]) ? [{ other, object: other.object }] : [];
    });
    if (first) attached.add(first.other);
    return { ...change, key: first?.object };
  });
  return merged.filter((change) => !attached.has(change));
}
