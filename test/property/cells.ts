// The three rows of each table: what they hold at first, and what they must hold after a change.
import { byUid, isRequired, type Column, type Model, type Table } from './model';

/** A number, a day of the month, a label's uid, or `text` for a label that no enum governs any longer. */
export type Cell = number | { text: string } | null;

export const ROWS = [1, 2, 3];

/** `before` is absent for the rows as they are inserted. A table that the change creates has none. */
export function cellsOf(column: Column, table: Table, model: Model, before?: Model): Cell[] {
  const oldTable = before && byUid(before.tables, table.uid);
  if (before && !oldTable) return [];
  if (column.computed) {
    const source = cellsOf(byUid(table.columns, column.computed.from), table, model, before);
    return source.map((cell) => (cell === null ? null : Number(cell) * column.computed.factor));
  }
  const required = isRequired(column, table);
  if (!before) return ROWS.map((row) => (row === 3 && !required ? null : ownCell(column, row, model)));

  const old = byUid(oldTable.columns, column.uid);
  const source = column.using ? byUid(oldTable.columns, column.using.from) : old;
  const kept = (source ? cellsOf(source, oldTable, before) : []).map((cell, position) =>
    column.using && cell !== null ? Number(cell) + ROWS[position] : carried(cell, old, column, before),
  );
  const isFilled = old ? required : required || column.hasDefault;
  return ROWS.map((row) => kept[row - 1] ?? (isFilled ? filler(column, row, model) : null));
}

function ownCell(column: Column, row: number, model: Model): Cell {
  if (column.content === 'flag') return row % 2;
  if (column.content !== 'label') return row;
  const { labels } = byUid(model.enums, column.enum);
  const label = labels[(row - 1) % Math.min(2, labels.length)];
  return column.type === 'ENUM' ? label.uid : { text: label.name };
}

// A label follows a rename only from one enum to another. To or from text, it goes by its spelling.
function carried(cell: Cell, old: Column, column: Column, before: Model): Cell {
  if (old.type !== 'ENUM' || column.type === 'ENUM' || cell === null) return cell;
  return { text: byUid(byUid(before.enums, old.enum).labels, Number(cell)).name };
}

/** The column's default, or else what its backfill gives. */
export function filler(column: Column, row: number, model: Model): Cell {
  if (column.content !== 'label') return column.content === 'number' && !column.hasDefault ? row : 1;
  const label = byUid(model.enums, column.enum).labels.at(-1);
  return column.type === 'ENUM' ? label.uid : { text: label.name };
}

/** The cell as a literal, without quotes. It is undefined for a label that the column's enum lacks. */
export function textOf(cell: Cell, column: Column, model: Model): string | null | undefined {
  if (cell === null) return null;
  if (column.content === 'day') return `2027-01-0${cell}`;
  if (column.content !== 'label') return String(cell);
  const { labels } = byUid(model.enums, column.enum);
  if (typeof cell === 'number') return byUid(labels, cell)?.name;
  return column.type !== 'ENUM' || labels.some(({ name }) => name === cell.text) ? cell.text : undefined;
}

/** What a server returned, in the form of `textOf`. */
export function readCell(value: string | null, { content }: Column): string | null {
  if (value === null || content === 'label') return value;
  if (content === 'day') return value.slice(0, 10);
  return String({ t: 1, f: 0 }[value] ?? Number(value));
}
