import type { Point } from "./chart";

/** A name to place, in pixels with y upwards. */
export interface Label {
  readonly at?: Point;
  readonly characters: number;
}

interface Box extends Point {
  readonly halfWidth: number;
  readonly halfHeight: number;
}

const SIDES = {
  "middle right": { x: 1, y: 0 },
  "middle left": { x: -1, y: 0 },
  "top center": { x: 0, y: 1 },
  "bottom center": { x: 0, y: -1 },
  "top right": { x: 1, y: 1 },
  "bottom left": { x: -1, y: -1 },
  "top left": { x: -1, y: 1 },
  "bottom right": { x: 1, y: -1 },
};
const CHARACTER_PX = 6;
const MARKER_PX = 6;
const LINK_STEP_PX = 6;

/** For each name in turn, the side of its ship on which it covers least: markers, earlier names and links. */
export function labelSides(labels: readonly Label[], stations: readonly Point[], links: readonly Point[][]): string[] {
  const dot = (point: Point, radius: number): Box => ({ ...point, halfWidth: radius, halfHeight: radius });
  const taken = [
    ...labels.flatMap(({ at }) => (at ? [dot(at, MARKER_PX)] : [])),
    ...links.flatMap(([start, end]) => pointsAlong(start, end).map((point) => dot(point, LINK_STEP_PX / 2))),
    // A station's own name stands above it.
    ...stations.map(({ x, y }) => ({ x, y: y + 8, halfWidth: 24, halfHeight: 16 })),
  ];
  return labels.map(({ at, characters }) => {
    if (!at) return "middle right";
    const [halfWidth, halfHeight] = [(CHARACTER_PX * characters) / 2, 6];
    const choices = Object.entries(SIDES).map(([side, way]) => {
      const box = {
        x: at.x + way.x * (halfWidth + MARKER_PX),
        y: at.y + way.y * (halfHeight + MARKER_PX),
        halfWidth,
        halfHeight,
      };
      return { side, box, covered: taken.reduce((area, other) => area + overlap(box, other), 0) };
    });
    const best = choices.reduce((a, b) => (b.covered < a.covered - 1 ? b : a));
    taken.push(best.box);
    return best.side;
  });
}

function pointsAlong(start: Point, end: Point): Point[] {
  const steps = Math.min(Math.floor(Math.hypot(end.x - start.x, end.y - start.y) / LINK_STEP_PX), 200);
  const shares = Array.from({ length: steps }, (_, step) => (step + 0.5) / steps);
  return shares.map((share) => ({ x: start.x + share * (end.x - start.x), y: start.y + share * (end.y - start.y) }));
}

function overlap(a: Box, b: Box): number {
  const shared = (gap: number, halfA: number, halfB: number): number =>
    Math.max(0, Math.min(halfA + halfB - Math.abs(gap), 2 * halfA, 2 * halfB));
  return shared(a.x - b.x, a.halfWidth, b.halfWidth) * shared(a.y - b.y, a.halfHeight, b.halfHeight);
}
