import type { Box, Link, LinkEnd } from './diagram';
import type { Point, Size } from './geometry';

export interface Layout extends Size {
  readonly boxes: readonly PlacedBox[];
  readonly links: readonly PlacedLink[];
}

/** The point is the top left corner. */
export interface PlacedBox extends Point, Size {
  readonly box: Box;
}

export interface PlacedLink {
  readonly link: Link;
  readonly from: Anchor;
  readonly to: Anchor;
  /** The control points of a chain of cubic curves between the two stubs, without its first and last point. */
  readonly controls: readonly Point[];
}

/** Where a link meets the edge of a box. */
export interface Anchor extends Point {
  readonly end: LinkEnd;
  /** 1 on the right edge, -1 on the left. */
  readonly side: 1 | -1;
}
