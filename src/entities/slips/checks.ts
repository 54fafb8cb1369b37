import type { Capabilities } from '../../ingot/capabilities';
import { displayName } from '../../ingot/names';
import { memberKey } from '../../ingot/object-keys';
import type { Table } from '../../ingot/table';
import { columnOperands } from '../../sql/operands';
import { tokenize } from '../../sql/tokens';
import { didYouMean } from '../../support/suggest';
import type { Slip } from './slip';

/** Checks that name a column which the table lacks. */
export function checkSlips(table: Table, { quoting, memberNamesIgnoreCase }: Capabilities): Slip[] {
  const names = table.columns.map(({ name }) => name);
  // A table's name stands for its whole row.
  const known = new Set([table.name, ...names].map((name) => (memberNamesIgnoreCase ? name.toLowerCase() : name)));
  return table.checks.flatMap(({ name, expression }) =>
    columnOperands(tokenize(expression, quoting)).flatMap(({ kind, value, start, end }): Slip[] => {
      const written = kind === 'word' ? expression.slice(start, end) : value;
      const folded = kind === 'word' ? written.replace(/[A-Z]/g, (letter) => letter.toLowerCase()) : written;
      if (known.has(memberNamesIgnoreCase ? written.toLowerCase() : folded)) return [];
      const meant = table.columns.find((column) => column.name === written || column.property === written)?.name;
      const advice =
        meant === undefined
          ? didYouMean(written, names)
          : meant === written
            ? ` Without quotes it is read in lower case: write "${written}".`
            : ` The column of that property is "${meant}".`;
      const message = `check ${name} names ${written}, which is no column of ${displayName(table)}.${advice}`;
      return [{ key: memberKey('check', table, name), message }];
    }),
  );
}
