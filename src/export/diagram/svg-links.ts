import { entryOf } from '../../support/collections';
import type { Box, Cardinality, Link, LinkEnd } from './diagram';
import { type Point, STUB } from './geometry';
import type { Anchor, PlacedLink } from './placement';
import { element, escapeText, rounded } from './svg-element';

const MARK_HEIGHT = 11;

/** Crow's foot notation, pointing right from a box's edge at the origin. */
const MARKS: Readonly<Record<Cardinality, { readonly path: string; readonly circle?: number }>> = {
  one: { path: 'M7 -4.5v9M12 -4.5v9' },
  zeroOrOne: { path: 'M7 -4.5v9', circle: 14.5 },
  zeroOrMany: { path: 'M0 -5L11 0L0 5', circle: 14.5 },
};

/** A link has its parent's colour, by which the eye can follow it through a crowd. */
export function drawLinks(links: readonly PlacedLink[], colourOf: (box: Box) => string): string[] {
  const shiftOf = shifts(links.flatMap(({ from, to }) => [from, to]));
  return links.map(({ link, from, to, controls }) => {
    const [start, end] = [lowered(from, shiftOf(from)), lowered(to, shiftOf(to))];
    const curve = controls.map((point, index) =>
      lowered(point, index === 0 ? start.y - from.y : index === controls.length - 1 ? end.y - to.y : 0),
    );
    const d = `M${pair(start)}L${pair(stubEnd(start))}C${[...curve, stubEnd(end)].map(pair).join(' ')}L${pair(end)}`;
    const parts = [
      element('title', {}, escapeText(describe(link))),
      element('path', { d }),
      drawMark(start.end.cardinality, start, start.side),
      drawMark(end.end.cardinality, end, end.side),
    ];
    return element('g', { class: 'link', stroke: colourOf(link.parent.box) }, parts.join(''));
  });
}

export function drawMark(cardinality: Cardinality, at: Point, side: 1 | -1): string {
  const { path, circle } = MARKS[cardinality];
  const zero = circle === undefined ? '' : element('circle', { cx: circle, r: 3.5, fill: '#fff' });
  const transform = `translate(${pair(at)}) scale(${side} 1)`;
  return element('g', { class: cardinality, transform }, element('path', { d: path }) + zero);
}

/** Different marks at one row would hide each other, so they move apart. */
function shifts(anchors: readonly Anchor[]): (anchor: Anchor) => number {
  const marks = new Map<string, Set<Cardinality>>();
  const marksAt = (anchor: Anchor): Set<Cardinality> => entryOf(marks, pair(anchor), () => new Set());
  for (const anchor of anchors) marksAt(anchor).add(anchor.end.cardinality);
  return (anchor) => {
    const shared = [...marksAt(anchor)].sort();
    return (shared.indexOf(anchor.end.cardinality) - (shared.length - 1) / 2) * MARK_HEIGHT;
  };
}

function lowered<P extends Point>(point: P, distance: number): P {
  return { ...point, y: point.y + distance };
}

function stubEnd({ x, y, side }: Anchor): Point {
  return { x: x + side * STUB, y };
}

function pair({ x, y }: Point): string {
  return `${rounded(x)} ${rounded(y)}`;
}

function describe({ parent, child }: Link): string {
  const name = ({ box, columns }: LinkEnd): string => `${box.title} (${columns.join(', ')})`;
  return `${name(child)} → ${name(parent)}`;
}
