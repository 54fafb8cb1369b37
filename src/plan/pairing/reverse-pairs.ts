import type { Column } from '../../ingot/column';
import { valuesOf } from '../../ingot/enums';
import type { EnumType, Ingot } from '../../ingot/ingot';
import { displayName, sameName } from '../../ingot/names';
import { keyColumnsOf } from '../../ingot/partitions';
import type { Table } from '../../ingot/table';
import { namesIn } from '../../sql/names';
import { tokenize } from '../../sql/tokens';
import type { EngineRules } from '../engine-rules';
import { reversePartitions } from './pair-partitions';
import { isMatched, hasCast, type ColumnPair, type Matched, type TablePair } from './pairs';

const VOLATILE = /uuid|rand|nextval|next value/i;

interface Reversal {
  readonly tables: TablePair[];
  /** The old ingot, but that a column whose values are gone may have to stay nullable. */
  readonly target: Ingot;
}

/** The pairs for `down`. Nobody can be asked then, so this settles what the rows get where `up` dropped their values. */
export function reversePairs(pairs: readonly TablePair[], before: Ingot, after: Ingot, rules: EngineRules): Reversal {
  const tables = pairs.map((pair): TablePair => {
    if (pair.untouched) return pair;
    if (!isMatched(pair)) return { from: pair.to, to: pair.from, columns: [] };
    const columns = pair.columns.map((column): ColumnPair => {
      if (isMatched(column)) return reverseColumn(column, pair.from, before, after, rules);
      return column.from ? restoreColumn(column.from, pair.from, before, rules) : { from: column.to };
    });
    const targets = new Map(columns.map(({ to }) => [to?.name, to]));
    return {
      from: pair.to,
      to: { ...pair.from, columns: pair.from.columns.map((old) => targets.get(old.name) ?? old) },
      columns,
      partitions: reversePartitions(pair.partitions),
    };
  });
  return {
    tables,
    target: { ...before, enums: withKeyValues(pairs, before, after), tables: tables.flatMap(({ to }) => to ?? []) },
  };
}

/** The server removes no value from an enum, and cannot give a partition key another type: what `up` added stays. */
function withKeyValues(pairs: readonly TablePair[], before: Ingot, after: Ingot): readonly EnumType[] {
  const keyed = pairs.filter(isMatched).flatMap(({ from, columns }) => {
    const key = from.partitionBy === undefined ? [] : keyColumnsOf(from, 'standard');
    return columns.filter(isMatched).filter((column) => key.includes(column.from));
  });
  return before.enums.map((type) => {
    const column = keyed.find(({ from }) => from.type.enum && sameName(from.type.enum, type));
    const formerly = new Map([...(column?.relabel ?? [])].map(([old, value]) => [value, old]));
    const values = column && valuesOf(column.to.type, after)?.map((value) => formerly.get(value) ?? value);
    return values ? { ...type, values } : type;
  });
}

function reverseColumn(
  pair: Matched<ColumnPair>,
  table: Table,
  before: Ingot,
  after: Ingot,
  rules: EngineRules,
): ColumnPair {
  const { from, to, relabel, conversion } = pair;
  const reversed = {
    from: to,
    to: from,
    relabel: relabel && new Map([...relabel].map(([old, value]) => [value, old])),
  };
  if (from.computed) return reversed;
  if (!conversion) return { ...reversed, filler: unfitFiller(pair, before, rules) };
  if (!hasCast([to.type, after], [from.type, before], rules))
    return { from: to, ...emptyColumn(from, table, before, rules) };
  return {
    ...reversed,
    note: 'A cast does not undo the expression of `up`. Write its inverse here if the values need one.',
  };
}

/** The literal that `up` gave the rows without a value, where only the new type can hold it. */
function unfitFiller(
  { from, to, fill, relabel }: Matched<ColumnPair>,
  before: Ingot,
  rules: EngineRules,
): string | undefined {
  if (!from.nullable || to.nullable) return undefined;
  const [token, more] = fill?.kind === 'expression' ? tokenize(fill.sql, rules.capabilities.quoting) : [];
  const given = token?.kind === 'string' && !more ? token.value : undefined;
  const value = fill ? given : to.default?.kind === 'literal' ? to.default.value : undefined;
  if (value === undefined || from.type.array || from.type.name === 'set') return undefined;
  const isRelabelled = [...(relabel?.values() ?? [])].includes(value);
  const isKept = valuesOf(from.type, before)?.some((old) => old === value && !relabel?.has(old));
  const fits =
    isRelabelled || (isKept ?? (!rules.isText(from.type) || [...value].length <= (from.type.length ?? Infinity)));
  return fits ? undefined : value;
}

// There is no way back for the values. The column stays required if it can, since `up` would not make it so again.
function emptyColumn(column: Column, table: Table, before: Ingot, rules: EngineRules): ColumnPair {
  const emptied = { to: column, conversion: { kind: 'discard' } } as const;
  if (column.nullable) return emptied;
  const value = isChecked(column, table, rules) ? undefined : emptyValue(column, before, rules);
  const isUnique = isInKey(column, table) || uniqueColumns(table).has(column.name);
  if (isUnique && rules.canCount(column.type)) return { ...emptied, fill: { kind: 'distinct' } };
  if (value === undefined)
    return isInKey(column, table) ? emptied : { ...emptied, to: { ...column, nullable: true }, wasRequired: true };
  return { to: column, conversion: { kind: 'discard', value } };
}

function restoreColumn(column: Column, table: Table, before: Ingot, rules: EngineRules): ColumnPair {
  if (column.computed) return { to: column };
  const gone = `The values of ${displayName(table)}.${column.name} are gone.`;
  const isUnique = uniqueColumns(table).has(column.name);
  const inKey = isInKey(column, table);
  const empty = emptyValue(column, before, rules);

  if (column.generation) return { to: column, note: `${gone} Its rows are numbered anew.` };
  const differsByRow = column.default?.kind === 'expression' && VOLATILE.test(column.default.sql);
  if (inKey && !differsByRow && rules.canCount(column.type)) {
    return {
      to: column,
      fill: { kind: 'distinct' },
      note: `${gone} It is part of the key, so each row gets a made-up one.`,
    };
  }
  if (column.default && (inKey || !isUnique || differsByRow))
    return { to: column, note: `${gone} Its rows get the default.` };
  if (column.nullable) return { to: column, startsEmpty: true, note: `${gone} Its rows get NULL.` };
  const refers = table.foreignKeys.some(({ columns }) => columns.includes(column.name));
  if (!inKey && (empty === undefined || isUnique || refers || isChecked(column, table, rules))) {
    const note = `${gone} No filler would be valid, so it is required only if there are no rows.`;
    return { to: { ...column, nullable: true }, startsEmpty: true, wasRequired: true, note };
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

function isChecked({ name }: Column, { checks, indexes, columns }: Table, { capabilities }: EngineRules): boolean {
  const uniqueExpressions = indexes
    .filter(({ unique }) => unique)
    .flatMap(({ parts }) => parts.flatMap((part) => part.expression ?? []));
  const divisions = columns.flatMap(({ computed }) =>
    computed && /[/%]/.test(computed.expression) ? [computed.expression] : [],
  );
  const conditions = [...checks.map(({ expression }) => expression), ...uniqueExpressions, ...divisions];
  return conditions.some((sql) => namesIn(sql, capabilities.quoting).has(name.toLowerCase()));
}
