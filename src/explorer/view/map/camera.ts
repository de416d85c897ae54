import type { Position } from "../../../geo/geodesy";
import { lonNear, METRES_PER_DEGREE, squeezeAt } from "../../../geo/box";
import type { Point } from "../../../plots/map/chart";

export interface Bounds {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

const KM_PER_DEGREE = METRES_PER_DEGREE / 1000;
const LEAST_SPAN_KM = 0.5;
/** Room for names at the sides, and for the tools above and the legend below. */
const PADDING_PX = { side: 44, top: 64, bottom: 48 };
/** What is brought into view lies this far inside the padding. */
const INSET_PX = 20;
const ZOOM = { least: 0.25, most: 64 };

/** An equirectangular view, as in the library's map. World points are kilometres east and south of `origin`. */
export class Camera {
  width = 1;
  height = 1;
  private zoom = 1;
  private centre!: Point;
  private home!: Bounds;
  private readonly squeeze: number;

  constructor(private readonly origin: Position) {
    this.squeeze = squeezeAt(origin.latDeg);
  }

  get pixelsPerKm(): number {
    const { left, top, right, bottom } = this.home;
    const across = Math.max(this.width - 2 * PADDING_PX.side, 1) / Math.max(right - left, LEAST_SPAN_KM);
    const down = Math.max(this.height - PADDING_PX.top - PADDING_PX.bottom, 1) / Math.max(bottom - top, LEAST_SPAN_KM);
    return this.zoom * Math.min(across, down);
  }

  /** For a group whose children are in world points. */
  get transform(): string {
    const { x, y } = this.toScreen({ x: 0, y: 0 });
    return `translate(${x} ${y}) scale(${this.pixelsPerKm})`;
  }

  toWorld({ latDeg, lonDeg }: Position): Point {
    return {
      x: lonNear(lonDeg - this.origin.lonDeg, 0) * this.squeeze * KM_PER_DEGREE,
      y: (this.origin.latDeg - latDeg) * KM_PER_DEGREE,
    };
  }

  toPosition({ x, y }: Point): Position {
    const latDeg = Math.min(Math.max(this.origin.latDeg - y / KM_PER_DEGREE, -90), 90);
    return { latDeg, lonDeg: lonNear(this.origin.lonDeg + x / this.squeeze / KM_PER_DEGREE, 0) };
  }

  toScreen({ x, y }: Point): Point {
    const scale = this.pixelsPerKm;
    const middleY = (this.height + PADDING_PX.top - PADDING_PX.bottom) / 2;
    return { x: this.width / 2 + (x - this.centre.x) * scale, y: middleY + (y - this.centre.y) * scale };
  }

  fromScreen({ x, y }: Point): Point {
    const [zero, scale] = [this.toScreen({ x: 0, y: 0 }), this.pixelsPerKm];
    return { x: (x - zero.x) / scale, y: (y - zero.y) / scale };
  }

  /** A point of the screen, or where the way to it from the middle leaves the part of the map that nothing covers. */
  inView(point: Point): Point {
    const middle = this.toScreen(this.centre);
    const [dx, dy] = [point.x - middle.x, point.y - middle.y];
    const [reachX, reachY] = [middle.x - PADDING_PX.side - INSET_PX, middle.y - PADDING_PX.top - INSET_PX];
    const share = Math.min(1, Math.abs(reachX / dx), Math.abs(reachY / dy));
    return share < 1 ? { x: middle.x + share * dx, y: middle.y + share * dy } : point;
  }

  shows({ x, y }: Point): boolean {
    return x >= 0 && x <= this.width && y >= 0 && y <= this.height;
  }

  fit(bounds: Bounds = this.home): void {
    [this.home, this.zoom] = [bounds, 1];
    this.centre = { x: (bounds.left + bounds.right) / 2, y: (bounds.top + bounds.bottom) / 2 };
  }

  pan(byPx: Point): void {
    this.centre = { x: this.centre.x - byPx.x / this.pixelsPerKm, y: this.centre.y - byPx.y / this.pixelsPerKm };
  }

  /** What lies under `aboutPx` stays there. */
  magnify(factor: number, aboutPx: Point = { x: this.width / 2, y: this.height / 2 }): void {
    const fixed = this.fromScreen(aboutPx);
    this.zoom = Math.min(Math.max(this.zoom * factor, ZOOM.least), ZOOM.most);
    const moved = this.toScreen(fixed);
    this.pan({ x: aboutPx.x - moved.x, y: aboutPx.y - moved.y });
  }
}

/** `margin` is a share of the span, added on every side. */
export function boundsOf(points: readonly Point[], margin: number): Bounds {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y } of points)
    [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x), Math.max(bottom, y)];
  const marginKm = margin * Math.max(right - left, bottom - top);
  return { left: left - marginKm, top: top - marginKm, right: right + marginKm, bottom: bottom + marginKm };
}
