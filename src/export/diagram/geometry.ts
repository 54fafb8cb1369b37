import type { Box, LinkEnd, Row } from './diagram';

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

export const FONT_SIZE = 12;
export const TITLE_SIZE = 13;
export const KEY_SIZE = 9;
export const HEADER_HEIGHT = 28;
export const ROW_HEIGHT = 20;
export const PADDING = 10;
/** The straight end of a link, on which its cardinality is drawn. */
export const STUB = 22;

// The viewer picks the font, and only a monospaced one has widths that are known beforehand.
const CELL_WIDTH = 0.61;
const WIDE =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\u3000-\u30ff\uff01-\uff60]/gu;

function textWidth(text: string, fontSize: number): number {
  return Math.ceil([...text.replace(WIDE, '..')].length * CELL_WIDTH * fontSize);
}

function widest(rows: readonly Row[], widthOf: (row: Row) => number): number {
  return Math.max(0, ...rows.map(widthOf));
}

export function typeText({ type, nullable }: Row): string {
  return nullable ? `${type}?` : type;
}

export function signpostText({ signpost }: Row): string {
  return signpost === undefined ? '' : ` → ${signpost}`;
}

/** From a box's left edge to its columns' names. */
export function nameOffset({ rows }: Box): number {
  return PADDING + widest(rows, ({ keys }) => (keys.length > 0 ? textWidth(`${keys.join(' ')} `, KEY_SIZE) : 0));
}

export function sizeOf(box: Box): Size {
  const rowWidth = widest(box.rows, (row) => textWidth(`${row.name}${signpostText(row)}  ${typeText(row)}`, FONT_SIZE));
  return {
    width: Math.max(PADDING + textWidth(box.title, TITLE_SIZE), nameOffset(box) + rowWidth) + PADDING,
    height: rowTop(box.rows.length) + 4,
  };
}

/** From a box's top edge. */
export function rowTop(row: number): number {
  return HEADER_HEIGHT + 4 + row * ROW_HEIGHT;
}

/** A link ends at the last of its columns, since composite keys tend to share their first. */
export function rowAt({ box, columns }: LinkEnd): number {
  return Math.max(
    0,
    box.rows.findIndex(({ name }) => name === columns.at(-1)),
  );
}
