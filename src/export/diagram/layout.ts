import type { Box, Diagram } from './diagram';
import { sizeOf, STUB } from './geometry';
import { layOutLinked } from './graphviz';
import type { Layout, PlacedBox } from './placement';

const GAP = 28;

/** Related tables are laid out as a graph. The others, which would form one tall column there, go in rows below it. */
export async function layOut({ boxes, links }: Diagram): Promise<Layout> {
  const linked = new Set(links.flatMap(({ parent, child }) => [parent.box, child.box]));
  const graph = await layOutLinked({ boxes: boxes.filter((box) => linked.has(box)), links });
  const loose = shelve(
    boxes.filter((box) => !linked.has(box)),
    graph,
  );
  return {
    width: Math.max(graph.width, ...loose.map(({ x, width }) => x + width + STUB)),
    height: Math.max(graph.height, ...loose.map(({ y, height }) => y + height)),
    boxes: [...graph.boxes, ...loose],
    links: graph.links,
  };
}

function shelve(boxes: readonly Box[], graph: Layout): PlacedBox[] {
  const sized = boxes.map((box) => ({ box, ...sizeOf(box) }));
  const area = sized.reduce((sum, { width, height }) => sum + (width + GAP) * (height + GAP), 0);
  const shelfWidth = Math.max(graph.width, Math.sqrt(2.5 * area));
  let [x, y] = [STUB, graph.boxes.length > 0 ? Math.ceil(graph.height) + GAP : 0];
  let bottom = y;
  return sized.map((box) => {
    if (x > STUB && x + box.width > shelfWidth) [x, y] = [STUB, bottom + GAP];
    const placed = { ...box, x, y };
    x += box.width + GAP;
    bottom = Math.max(bottom, y + box.height);
    return placed;
  });
}
