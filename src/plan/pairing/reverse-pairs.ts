import type { Column } from '../../ingot/column';
import { valuesOf } from '../../ingot/enums';
import type { Ingot } from '../../ingot/ingot';
import { displayName } from '../../ingot/names';
import { namesIn } from '../../ingot/sql-text';
import type { Table } from '../../ingot/table';
import type { EngineRules } from '../engine-rules';
import { isMatched, type ColumnPair, type Matched, type TablePair } from './pairs';

interface Reversal {
  readonly tables: TablePair[];
  /** The old ingot, but that a column whose values are gone may have to stay nullable. */
  readonly target: Ingot;
}

/** The pairs for `down`. Nobody can be asked then, so this settles what the rows get where `up` dropped their values. */
export function reversePairs(pairs: readonly TablePair[], before: Ingot, rules: EngineRules): Reversal {
  const tables = pairs.map((pair): TablePair => {
    if (pair.untouched) return pair;
    if (!isMatched(pair)) return { from: pair.to, to: pair.from, columns: [] };
    const columns = pair.columns.map((column): ColumnPair => {
      if (isMatched(column)) return reverseColumn(column, pair.from, before, rules);
      return column.from ? restoreColumn(column.from, pair.from, before, rules) : { from: column.to };
    });
    const targets = new Map(columns.map(({ to }) => [to?.name, to]));
    return {
      from: pair.to,
      to: { ...pair.from, columns: pair.from.columns.map((old) => targets.get(old.name) ?? old) },
      columns,
    };
  });
  return { tables, target: { ...before, tables: tables.flatMap(({ to }) => to ?? []) } };
}

function reverseColumn(
  { from, to, relabel, conversion }: Matched<ColumnPair>,
  table: Table,
  before: Ingot,
  rules: EngineRules,
): ColumnPair {
  const reversed = {
    from: to,
    to: from,
    relabel: relabel && new Map([...relabel].map(([old, value]) => [value, old])),
  };
  if (from.computed || rules.hasCast(to.type, from.type) || (!conversion && rules.hasCast(from.type, to.type)))
    return reversed;
  return { from: to, ...emptyColumn(from, table, before, rules) };
}

// There is no way back for the values. The column stays required if it can, since `up` would not make it so again.
function emptyColumn(column: Column, table: Table, before: Ingot, rules: EngineRules): ColumnPair {
  const emptied = { to: column, conversion: { kind: 'discard' } } as const;
  if (column.nullable) return emptied;
  const value = isChecked(column, table, rules) ? undefined : emptyValue(column, before, rules);
  const isUnique = isInKey(column, table) || uniqueColumns(table).has(column.name);
  if (isUnique && rules.canCount(column.type)) return { ...emptied, fill: { kind: 'distinct' } };
  if (value === undefined) return { ...emptied, to: { ...column, nullable: !isInKey(column, table) } };
  return { to: column, conversion: { kind: 'discard', value } };
}

function restoreColumn(column: Column, table: Table, before: Ingot, rules: EngineRules): ColumnPair {
  if (column.computed) return { to: column };
  const gone = `The values of ${displayName(table)}.${column.name} are gone.`;
  const isUnique = uniqueColumns(table).has(column.name);
  const inKey = isInKey(column, table);
  const empty = emptyValue(column, before, rules);

  if (column.generation) return { to: column, note: `${gone} Its rows are numbered anew.` };
  if (inKey && column.default?.kind !== 'expression' && rules.canCount(column.type)) {
    return {
      to: column,
      fill: { kind: 'distinct' },
      note: `${gone} It is part of the key, so each row gets a made-up one.`,
    };
  }
  if (column.default && (inKey || !(isUnique && column.default.kind === 'literal')))
    return { to: column, note: `${gone} Its rows get the default.` };
  if (column.nullable) return { to: column, startsEmpty: true, note: `${gone} Its rows get NULL.` };
  const refers = table.foreignKeys.some(({ columns }) => columns.includes(column.name));
  if (!inKey && (empty === undefined || isUnique || refers || isChecked(column, table, rules))) {
    const note = `${gone} No filler would be valid, so it comes back nullable.`;
    return { to: { ...column, nullable: true }, startsEmpty: true, note };
  }
  return { to: column, placeholder: empty, note: `${gone} Its rows get the type's empty value.` };
}

function emptyValue({ type }: Column, ingot: Ingot, rules: EngineRules): string | undefined {
  return rules.emptyValue(type) ?? valuesOf(type, ingot)?.[0];
}

function uniqueColumns({ uniques, indexes }: Table): Set<string | undefined> {
  const indexed = indexes.filter(({ unique }) => unique).flatMap(({ parts }) => parts.map(({ column }) => column));
  return new Set([...uniques.flatMap(({ columns }) => columns), ...indexed]);
}

function isInKey({ name }: Column, { primaryKey }: Table): boolean {
  return primaryKey?.columns.includes(name) ?? false;
}

function isChecked({ name }: Column, { checks, indexes }: Table, { capabilities }: EngineRules): boolean {
  const uniqueExpressions = indexes
    .filter(({ unique }) => unique)
    .flatMap(({ parts }) => parts.flatMap((part) => part.expression ?? []));
  const conditions = [...checks.map(({ expression }) => expression), ...uniqueExpressions];
  return conditions.some((sql) => namesIn(sql, capabilities.quoting).has(name.toLowerCase()));
}
