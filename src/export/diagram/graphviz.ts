import { type Graph, instance } from '@viz-js/viz';
import { groupBy } from '../../support/collections';
import type { Box, Diagram, Link, LinkEnd } from './diagram';
import { type Point, ROW_HEIGHT, rowAt, rowTop, sizeOf, STUB } from './geometry';
import type { Anchor, Layout, PlacedBox, PlacedLink } from './placement';

interface Edge {
  readonly link: Link;
  readonly tail: LinkEnd;
  readonly head: LinkEnd;
}

interface GraphvizResult {
  readonly bb: string;
  readonly objects?: readonly { readonly name: string; readonly pos: string }[];
  readonly edges?: readonly { readonly id: string; readonly pos?: string }[];
}

/** Graphviz is given sizes and numbers only, so no name can be mistaken for its syntax. */
export async function layOutLinked(diagram: Diagram): Promise<Layout> {
  const edges = leftToRight(diagram);
  const viz = await instance();
  const result = JSON.parse(viz.renderString(graphOf(diagram.boxes, edges), { format: 'json0' })) as GraphvizResult;
  const [left = 0, bottom = 0, right = 0, top = 0] = result.bb.split(',').map(Number);
  const pointOf = (text = ''): Point => {
    const [x = 0, y = 0] = text.split(',').map(Number);
    return { x: x - left, y: top - y };
  };

  const centres = new Map(result.objects?.map(({ name, pos }) => [Number(name), pointOf(pos)]));
  const boxes = diagram.boxes.map((box, index) => place(box, centres.get(index) ?? pointOf()));
  const placed = new Map(boxes.map((box) => [box.box, box]));
  const anchor = (end: LinkEnd, side: Anchor['side']): Anchor => {
    const { x = 0, y = 0, width = 0 } = placed.get(end.box) ?? {};
    return { end, side, x: side === 1 ? x + width : x, y: y + rowTop(rowAt(end)) + ROW_HEIGHT / 2 };
  };

  const curves = new Map(result.edges?.map(({ id, pos }) => [Number(id), pos?.split(' ').slice(1, -1).map(pointOf)]));
  const links = edges.map(({ link, tail, head }, index): PlacedLink => {
    const [from, to] = [anchor(tail, 1), anchor(head, tail.box === head.box ? 1 : -1)];
    return { link, from, to, controls: curves.get(index) ?? [ahead(from), ahead(to)] };
  });
  return { width: right - left, height: top - bottom, boxes, links };
}

function place(box: Box, centre: Point): PlacedBox {
  const size = sizeOf(box);
  return { box, ...size, x: Math.round(centre.x - size.width / 2), y: Math.round(centre.y - size.height / 2) };
}

function ahead({ x, y, side }: Anchor): Point {
  return { x: x + side * (STUB + 20), y };
}

/** A parent stands left of its child, except in a link that closes a cycle, which would have to loop around both. */
function leftToRight({ boxes, links }: Diagram): Edge[] {
  const parentLinks = groupBy(links, (link) => link.child.box);
  const visited = new Map<Box, 'open' | 'done'>();
  const reversed = new Set<Link>();
  function visit(box: Box): void {
    if (visited.has(box)) return;
    visited.set(box, 'open');
    for (const link of parentLinks.get(box) ?? []) {
      if (visited.get(link.parent.box) === 'open') reversed.add(link);
      else visit(link.parent.box);
    }
    visited.set(box, 'done');
  }
  // A cycle's optional link is the one to turn round, so the walk starts at its parent.
  for (const { parent } of links) if (parent.cardinality === 'zeroOrOne') visit(parent.box);
  boxes.forEach(visit);
  return links.map((link) =>
    reversed.has(link) ? { link, tail: link.child, head: link.parent } : { link, tail: link.parent, head: link.child },
  );
}

function graphOf(boxes: readonly Box[], edges: readonly Edge[]): Graph {
  const names = new Map(boxes.map((box, index) => [box, String(index)]));
  const nameOf = (box: Box): string => names.get(box) ?? '';
  return {
    graphAttributes: {
      rankdir: 'LR',
      nodesep: 0.35,
      ranksep: Math.min(0.4 + edges.length / 50, 3),
      ...effortFor(edges.length),
    },
    nodeAttributes: { shape: 'plain' },
    edgeAttributes: { dir: 'none' },
    nodes: boxes.map((box) => ({ name: nameOf(box), attributes: { label: { html: outlineOf(box) } } })),
    edges: edges
      .map(({ tail, head }, id) => ({
        tail: nameOf(tail.box),
        head: nameOf(head.box),
        attributes: { id, tailport: `r${rowAt(tail)}:e`, headport: `r${rowAt(head)}:w` },
      }))
      .filter(({ tail, head }) => tail !== head),
  };
}

/** An empty table as large as the box with its stubs, with a port for each row. */
function outlineOf(box: Box): string {
  const width = sizeOf(box).width + 2 * STUB;
  const cell = (height: number, port: string): string =>
    `<tr><td fixedsize="true" width="${width}" height="${height}" port="${port}"></td></tr>`;
  const rows = box.rows.map((_, row) => cell(ROW_HEIGHT, `r${row}`));
  return `<table border="0" cellspacing="0" cellpadding="0">${cell(rowTop(0), 'top')}${rows.join('')}${cell(4, 'end')}</table>`;
}

/** The search for few crossings and the routing of curves both grow much faster than the graph does. */
function effortFor(edges: number): Graph['graphAttributes'] {
  if (edges <= 150) return { mclimit: 4 };
  return { mclimit: 0.1, nslimit: 0.2 };
}
