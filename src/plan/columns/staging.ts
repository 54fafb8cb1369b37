import { namesIn } from '../../sql/names';
import type { Comparison } from '../comparison';
import type { ColumnPair } from '../pairing/pairs';

/**
 * Whether the column's expression reads a converted column whose own expression leads back to it, as in a swap. Each
 * needs the old values of the other, so all are worked out before any is replaced.
 */
export function mustBeStaged(start: ColumnPair, { tables, rules, inOneTransaction }: Comparison): boolean {
  // An online plan would lose what is written between the two steps.
  if (rules.capabilities.transactionalDdl && !inOneTransaction) return false;
  const converted = tables.flatMap(({ to: table, columns }) =>
    columns.flatMap((pair) =>
      table && pair.to && pair.conversion?.kind === 'expression'
        ? [{ pair, table, column: pair.to, names: namesIn(pair.conversion.sql, rules.capabilities.quoting) }]
        : [],
    ),
  );
  const reached = new Set(converted.filter(({ pair }) => pair === start));
  for (const reader of reached) {
    const says = ({ name }: { readonly name: string }): boolean => reader.names.has(name.toLowerCase());
    for (const read of converted) {
      if (read === reader || !says(read.column) || (read.table !== reader.table && !says(read.table))) continue;
      if (read.pair === start) return true;
      reached.add(read);
    }
  }
  return false;
}
