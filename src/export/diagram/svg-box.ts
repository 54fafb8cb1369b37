import type { Row } from './diagram';
import { HEADER_HEIGHT, nameOffset, PADDING, ROW_HEIGHT, rowTop, signpostText, typeText } from './geometry';
import type { PlacedBox } from './placement';
import { element, escapeText } from './svg-element';

const RADIUS = 6;

export function drawBox({ box, x, y, width, height }: PlacedBox, colour: string): string {
  const corner = `a${RADIUS} ${RADIUS} 0 0 1 ${RADIUS}`;
  const header = `M0 ${HEADER_HEIGHT}V${RADIUS}${corner} -${RADIUS}H${width - RADIUS}${corner} ${RADIUS}V${HEADER_HEIGHT}z`;
  const offset = nameOffset(box);
  const parts = [
    element('rect', { width, height, rx: RADIUS, fill: '#fff', stroke: colour }),
    element('path', { d: header, fill: colour }),
    element('text', { class: 'title', x: PADDING, y: HEADER_HEIGHT - 9 }, escapeText(box.title)),
    ...box.rows.map((row, index) => drawRow(row, rowTop(index) + ROW_HEIGHT - 6, offset, width)),
  ];
  return element('g', { class: 'table', transform: `translate(${x} ${y})` }, `\n${parts.join('\n')}\n`);
}

function drawRow(row: Row, y: number, offset: number, width: number): string {
  const primary = row.keys.includes('PK');
  const signpost =
    row.signpost === undefined ? '' : element('tspan', { dx: 6 }, escapeText(signpostText(row).trimStart()));
  return [
    row.keys.length > 0 ? element('text', { class: 'keys', x: PADDING, y }, row.keys.join(' ')) : '',
    element('text', { class: primary ? 'name primary' : 'name', x: offset, y }, escapeText(row.name) + signpost),
    element('text', { class: 'type', x: width - PADDING, y }, escapeText(typeText(row))),
  ].join('');
}
