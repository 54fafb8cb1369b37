import type { Difference } from '../../ingot/difference';
import { same } from '../../ingot/equality';
import type { ObjectOf } from '../../ingot/objects';
import { PLACED_KINDS } from '../design/members';
import { designPartitions } from '../design/partitions';
import { headOptions, keyOptions } from '../design/tables';
import { changeColumn, updateColumns } from './columns';
import { applyChanges, innerOptions } from './edited-call';
import { pinReferences, updateForeignKeys } from './foreign-keys';
import { updateMembers } from './members';
import { ofKind, type TableUpdate } from './update';

/** Updates a table's class, and returns the foreign keys that are still to be added. */
export function updateTable(differences: readonly Difference[], update: TableUpdate): ObjectOf<'foreignKey'>[] {
  const { edited, from, to } = update;
  const options = innerOptions(edited.head?.options() ?? {});
  const columns = ofKind(differences, 'column');
  if (ofKind(differences, 'table', 'rowSecurity').length > 0) {
    applyChanges(options, headOptions(from), headOptions(to));
    if (from.collation !== to.collation) options.charset = headOptions(to).charset;
  }
  if (ofKind(differences, 'partition').length > 0) options.partitions = designPartitions(to, update.after);
  updateColumns(columns, update);
  if (ofKind(differences, 'primaryKey').length > 0) {
    Object.assign(options, keyOptions(to, update.after));
    if (!same(from.primaryKey?.columns, to.primaryKey?.columns)) pinReferences(update);
    const keyed = new Set([from, to].flatMap(({ primaryKey }) => primaryKey?.columns ?? []));
    for (const column of from.columns.filter(({ name }) => keyed.has(name))) {
      const counterpart = to.columns.find(({ name }) => name === column.name);
      if (counterpart) changeColumn(column, counterpart, update, ['primary', 'nullable']);
    }
  }
  updateMembers(ofKind(differences, ...PLACED_KINDS), update);
  return updateForeignKeys(ofKind(differences, 'foreignKey'), update);
}
