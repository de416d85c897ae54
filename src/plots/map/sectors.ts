// Sector antennas on a map: a wedge of the beamwidth, of a fixed size on the page.
import type { Sector } from "../../model/geometry";
import type { Attributes } from "../figure";
import { shortText } from "../text";
import { ROLE } from "../theme";
import type { Point } from "./chart";

export const WEDGE_PX = 34;
const ARC_STEP_DEG = 10;

/** A station as a map shows it. */
export interface Mast {
  readonly id: string;
  readonly name?: string;
  readonly at?: Point;
  readonly sector?: Sector;
}

/** The offset in pixels of a point on a bearing. `northward` is 1 where y grows upwards, and −1 in SVG. */
export function offsetPx(bearingDeg: number, distancePx: number, northward: 1 | -1): Point {
  const radians = (bearingDeg * Math.PI) / 180;
  const tenths = (share: number): number => Math.round(10 * distancePx * share) / 10;
  return { x: tenths(Math.sin(radians)), y: tenths(northward * Math.cos(radians)) };
}

/** An SVG path from the mast. It has straight lines alone, since Plotly's shapes know no arcs. */
export function wedgePath({ azimuthDeg, beamwidthDeg }: Sector, northward: 1 | -1): string {
  const steps = Math.ceil(beamwidthDeg / ARC_STEP_DEG);
  const rim = Array.from({ length: steps + 1 }, (_, step) =>
    offsetPx(azimuthDeg + beamwidthDeg * (step / steps - 0.5), WEDGE_PX, northward),
  );
  return `M0,0${rim.map(({ x, y }) => `L${x},${y}`).join("")}Z`;
}

/** A map's layout with a wedge for each sector. Its name stands at the rim, since the sectors of a site share a place. */
export function withSectors(layout: Attributes, masts: readonly Mast[]): Attributes {
  const sectors = masts.flatMap(({ id, name, at, sector }) => (at && sector ? { label: name || id, at, sector } : []));
  if (sectors.length === 0) return layout;
  const wedges = sectors.map(({ at, sector }) => ({
    type: "path",
    path: wedgePath(sector, 1),
    xsizemode: "pixel",
    ysizemode: "pixel",
    xanchor: at.x,
    yanchor: at.y,
    fillcolor: "rgba(255,255,255,0.35)",
    line: { color: ROLE.station, width: 1.5 },
  }));
  const side = (px: number, before: string, middle: string, after: string): string =>
    Math.abs(px) < WEDGE_PX / 2 ? middle : px > 0 ? before : after;
  const labels = sectors.map(({ label, at, sector }) => {
    const { x, y } = offsetPx(sector.azimuthDeg, WEDGE_PX + 1, 1);
    return {
      ...at,
      text: shortText(label),
      xshift: x,
      yshift: y,
      xanchor: side(x, "left", "center", "right"),
      yanchor: side(y, "bottom", "middle", "top"),
      showarrow: false,
      font: { weight: "bold", shadow: "auto" },
    };
  });
  return {
    ...layout,
    shapes: [...(layout.shapes ?? []), ...wedges],
    annotations: [...(layout.annotations ?? []), ...labels],
  };
}
