import { sameName } from '../../ingot/names';
import type { RowUpdate } from '../change';
import type { Comparison } from '../comparison';
import { isMatched, type Matched, type TablePair } from '../pairing/pairs';

/** `side` says whether the UPDATE runs before the renames or after them. */
export function rowUpdateOf(table: Matched<TablePair>, side: 'from' | 'to', { before }: Comparison): RowUpdate {
  const stamped = table.columns.filter(isMatched).filter(({ from, to }) => from.onUpdate ?? to.onUpdate);
  const referring = before.ingot.tables.flatMap(({ foreignKeys }) =>
    foreignKeys.filter((key) => sameName(key.references, table.from)),
  );
  const constraints = [...table.from.foreignKeys, ...table.from.uniques, ...referring];
  return {
    pinned: stamped.filter(({ from, to }) => !from.computed && !to.computed).map((pair) => pair[side].name),
    deferred: constraints.some(({ deferrable }) => deferrable === 'deferred'),
  };
}
