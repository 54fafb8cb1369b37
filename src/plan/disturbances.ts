import type { Disturbance } from '../ingot/dependencies/dependency';
import { provided } from '../ingot/dependencies/lookup';
import type { QualifiedName } from '../ingot/ingot';
import { sameName } from '../ingot/names';
import { enumKey, keyOf, memberKey, tableKey, type ObjectKey } from '../ingot/object-keys';
import { membersOf } from '../ingot/objects';
import type { Change, ChangeOf, ColumnEdit } from './change';
import type { Comparison } from './comparison';
import type { Renames } from './renames';

/** What happens to an old object, by its old key. */
export type Disturbed = readonly [ObjectKey, Disturbance];

/** Of changes as the managers give them, before they are ordered. */
export function disturbancesOf(changes: readonly Change[], comparison: Comparison): Disturbed[] {
  const back = comparison.renames.inverse();
  return changes.flatMap((change) => ofChange(change, back, comparison));
}

function ofChange(change: Change, back: Renames, comparison: Comparison): Disturbed[] {
  switch (change.kind) {
    case 'dropTable':
      return [tableKey(change.table), ...membersOf(change.table).map(keyOf)].map((key) => [key, 'removed']);
    case 'alterTable': {
      const { from, to } = change;
      return from.charset === to.charset && from.collation === to.collation
        ? []
        : [[tableKey(back.table(to)), 'retyped']];
    }
    case 'drop':
      return [
        [
          change.object.kind === 'enum' ? enumKey(back.enum(change.object.definition)) : keyOf(change.object),
          'removed',
        ],
      ];
    case 'replace':
      return ofReplacement(change, back);
    case 'rename': {
      const { object } = change;
      return [[keyOf('table' in object ? { ...object, table: back.table(object.table) } : object), 'renamed']];
    }
    case 'renameEnumValue':
      return withColumns(back.enum(change.enum), comparison).map((key) => [key, 'relabelled']);
    case 'addColumn':
      return [[tableKey(back.table(change.table)), 'reshaped']];
    case 'dropColumn':
      return [
        [memberKey('column', change.late ? back.table(change.table) : change.table, change.column.name), 'removed'],
      ];
    case 'fillColumn':
      return [[tableKey(back.table(change.table)), 'updated']];
    case 'alterColumn':
      return ofAlteration(change, back, comparison);
    case 'repartition':
      return change.pairs.flatMap(({ from, to }): Disturbed[] =>
        from && !to ? [[memberKey('partition', back.table(change.table), from.name), 'removed']] : [],
      );
    case 'namePartitionIndexes':
    case 'createSchema':
    case 'dropSchema':
    case 'createTable':
    case 'create':
    case 'renameSequence':
    case 'addEnumValue':
    case 'verifyColumn':
    case 'privileges':
      return [];
  }
}

function ofReplacement({ from, object, renames = [], arrays = [] }: ChangeOf<'replace'>, back: Renames): Disturbed[] {
  if (from.kind === 'routine') return [[keyOf(from), 'redefined']];
  if (from.kind === 'composite' && object.kind === 'composite') {
    const gained = object.definition.fields.length - from.definition.fields.length;
    const losesName = gained < 0 || renames.length > 0;
    return [...provided(losesName || gained > 0, 'reshaped'), ...provided(losesName, 'relabelled')].map((how) => [
      keyOf(from),
      how,
    ]);
  }
  return arrays.map(({ table, column }) => [
    memberKey('column', back.table(table), back.columnName(table, column.name)),
    'retyped',
  ]);
}

function ofAlteration(change: ChangeOf<'alterColumn'>, back: Renames, comparison: Comparison): Disturbed[] {
  const { phase, from, edits } = change;
  const table = phase === 'release' ? change.table : back.table(change.table);
  const name = phase === 'release' ? from.name : back.columnName(change.table, from.name);
  return edits
    .flatMap((edit) => ofEdit(edit, change, comparison))
    .map((how) => [how === 'updated' ? tableKey(table) : memberKey('column', table, name), how]);
}

function ofEdit(edit: ColumnEdit, { from, to }: ChangeOf<'alterColumn'>, { rules }: Comparison): Disturbance[] {
  const { convertsInPlace, restatesColumns } = rules.capabilities;
  const copied: Disturbance[] = ['removed', 'updated'];
  switch (edit.kind) {
    case 'stopComputing':
      return from.computed?.stored ? [] : copied;
    case 'stage':
      return ['updated'];
    case 'convert':
      if (rules.updatesRows(from.type, to.type, edit.conversion)) return ['retyped', 'updated'];
      // Emptying a column takes its keys and checks off it, until it is filled again.
      if (convertsInPlace) return edit.conversion.kind === 'discard' ? ['removed'] : ['retyped'];
      if (edit.conversion.kind !== 'cast') return copied;
      return edit.conversion.relabel.length === 0 ? ['retyped'] : ['retyped', 'relabelled', 'updated'];
    case 'allowNull':
    case 'forbidNull':
    case 'startNumbering':
    case 'stopNumbering':
      return restatesColumns ? ['restated'] : [];
    case 'dropDefault':
    case 'setDefault':
    case 'changeNumbering':
    case 'setOnUpdate':
    case 'setComment':
      return [];
  }
}

/** An enum, and the columns of its type. */
function withColumns(name: QualifiedName, { before }: Comparison): ObjectKey[] {
  const columns = before.ingot.tables.flatMap((table) =>
    table.columns
      .filter(({ type }) => type.enum && sameName(type.enum, name))
      .map((column) => memberKey('column', table, column.name)),
  );
  return [enumKey(name), ...columns];
}
