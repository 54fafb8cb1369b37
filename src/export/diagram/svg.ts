import { groupBy } from '../../support/collections';
import type { Box, Diagram } from './diagram';
import { FONT_SIZE, KEY_SIZE, TITLE_SIZE } from './geometry';
import { layOut } from './layout';
import { drawBox } from './svg-box';
import { element } from './svg-element';
import { drawLinks, drawMark } from './svg-links';

const MARGIN = 24;
const LEGEND = { width: 520, height: 36 };
const NEUTRAL = '#52606d';
/** White text on each has a contrast of 4.5 or more. */
const PALETTE = [
  '#2563eb',
  '#0f766e',
  '#c2410c',
  '#7c3aed',
  '#be185d',
  '#4d7c0f',
  '#a16207',
  '#0369a1',
  '#b91c1c',
  '#86198f',
];

const STYLE = `
text { font: ${FONT_SIZE}px "DejaVu Sans Mono", Menlo, Consolas, monospace; fill: #1f2933; white-space: pre }
.title { font-size: ${TITLE_SIZE}px; font-weight: bold; fill: #fff }
.keys { font-size: ${KEY_SIZE}px; font-weight: bold; fill: #9a6700 }
.primary { font-weight: bold }
tspan { font-weight: normal; fill: #667380 }
.type { fill: #667380; text-anchor: end }
.note { font-size: 11px; fill: #667380; stroke: none }
.link, .legend { fill: none; stroke-width: 1.2 }
.link:hover { stroke-width: 3 }
`;

export async function svgOf(diagram: Diagram): Promise<string> {
  const layout = await layOut(diagram);
  const colourOf = colours(diagram);
  const width = Math.ceil(Math.max(layout.width, LEGEND.width)) + 2 * MARGIN;
  const height = Math.ceil(layout.height) + LEGEND.height + 2 * MARGIN;
  const parts = [
    element('title', {}, 'Entity-relationship diagram'),
    element('style', {}, STYLE),
    element('rect', { x: -MARGIN, y: -MARGIN, width, height, rx: 8, fill: '#f8fafc' }),
    ...drawLinks(layout.links, colourOf),
    ...layout.boxes.map((placed) => drawBox(placed, colourOf(placed.box))),
    drawLegend(layout.height + LEGEND.height),
  ];
  const viewBox = `${-MARGIN} ${-MARGIN} ${width} ${height}`;
  return `${element('svg', { xmlns: 'http://www.w3.org/2000/svg', width, height, viewBox }, `\n${parts.join('\n')}\n`)}\n`;
}

/** Tables that others refer to get a colour, the busiest first, so that those never share one. */
function colours({ links }: Diagram): (box: Box) => string {
  const parents = [...groupBy(links, (link) => link.parent.box)].sort(([, a], [, b]) => b.length - a.length);
  const chosen = new Map(parents.map(([box], rank) => [box, PALETTE[rank % PALETTE.length]]));
  return (box) => chosen.get(box) ?? NEUTRAL;
}

function drawLegend(y: number): string {
  const entries = [
    ['one', 'exactly one'],
    ['zeroOrOne', 'zero or one'],
    ['zeroOrMany', 'any number'],
  ] as const;
  const note = (x: number, text: string): string => element('text', { class: 'note', x, y: 4 }, text);
  const parts = entries.map(([cardinality, label], index) => {
    const x = index * 136;
    return element('path', { d: `M${x} 0h28` }) + drawMark(cardinality, { x, y: 0 }, 1) + note(x + 36, label);
  });
  const attributes = { class: 'legend', stroke: NEUTRAL, transform: `translate(22 ${Math.round(y) - 4})` };
  return element('g', attributes, parts.join('') + note(408, '? nullable'));
}
