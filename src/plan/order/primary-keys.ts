import { sameName } from '../../ingot/names';
import type { ObjectOf } from '../../ingot/objects';
import type { Change, ColumnEdit } from '../change';
import type { Comparison } from '../comparison';

type Key = ObjectOf<'primaryKey'>;

const CAN_WAIT: readonly ColumnEdit['kind'][] = ['allowNull', 'setDefault', 'dropDefault', 'setComment'];

/**
 * Keeps a primary key until its successor is added, where nothing needs it gone sooner. A table without one cannot be
 * updated while it is published, and some servers allow none at all.
 */
export function keepPrimaryKeys(changes: readonly Change[], { renames, rules }: Comparison): Change[] {
  let ordered = [...changes];
  for (const drop of changes) {
    if (drop.kind !== 'drop' || drop.object.kind !== 'primaryKey') continue;
    const original = drop.object;
    const old = renames.member(original);
    const start = ordered.indexOf(drop);
    const end = ordered.findIndex((change, at) => at > start && sameTable(keyAddedBy(change), old));
    const successor = ordered[end];
    const next = successor && keyAddedBy(successor);
    if (!successor || !next || old.table.schema !== original.table.schema) continue;

    // Where keys cannot be renamed, they all have the same name, which no other object can take.
    const name = rules.capabilities.renamesConstraints ? old.definition.name : undefined;
    const between = ordered.slice(start + 1, end);
    const edits = between.filter((change) => touches(change, old) || touches(change, original));
    const waiting = edits.filter(canWait);
    if (between.some((change) => mayUse(change, name))) continue;
    if (!edits.every((change) => waiting.includes(change) || suitsKey(change, next))) continue;
    const kept = between.filter((change) => !waiting.includes(change));
    ordered = [
      ...ordered.slice(0, start),
      ...kept,
      { ...drop, object: old },
      successor,
      ...waiting,
      ...ordered.slice(end + 1),
    ];
  }
  return ordered;
}

export function keyAddedBy(change: Change): Key | undefined {
  const added = change.kind === 'create' ? change.object : 'key' in change ? change.key : undefined;
  return added?.kind === 'primaryKey' ? added : undefined;
}

function sameTable(key: Key | undefined, other: Key): boolean {
  return key !== undefined && sameName(key.table, other.table);
}

function touches(change: Change, { table, definition }: Key): boolean {
  if (change.kind !== 'alterColumn' && change.kind !== 'dropColumn' && change.kind !== 'fillColumn') return false;
  const { name } = change.kind === 'alterColumn' ? change.from : change.column;
  return sameName(change.table, table) && definition.columns.includes(name);
}

/** A column cannot allow NULL while it is in the key. */
function canWait(change: Change): boolean {
  return (
    change.kind === 'alterColumn' &&
    change.phase === 'define' &&
    change.to.nullable &&
    change.edits.every(({ kind }) => CAN_WAIT.includes(kind))
  );
}

/** Whether the edit leaves the column fit for a key, and its values as distinct as they were. */
function suitsKey(change: Change, next: Key): boolean {
  if (change.kind !== 'alterColumn' || change.to.nullable) return false;
  return change.edits.every((edit) => {
    if (edit.kind !== 'convert') return edit.kind !== 'stopComputing';
    const { conversion } = edit;
    return conversion.kind === 'cast' && !conversion.recollates && next.definition.columns.includes(change.to.name);
  });
}

/** Whether it takes the key's name, or could come to rest on its index. */
function mayUse(change: Change, name: string | undefined): boolean {
  if (change.kind === 'rename') return change.to.name === name;
  if (change.kind === 'createTable') return true;
  if (change.kind !== 'create') return false;
  return change.object.kind === 'foreignKey' || change.object.definition.name === name;
}
