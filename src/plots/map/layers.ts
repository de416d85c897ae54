import { hasDownloads, hasUploads } from "../../model/problem";
import { shipNode } from "../../model/roles";
import type { Attributes } from "../figure";
import { shortText } from "../text";
import { COLORS, ROLE } from "../theme";
import type { Point } from "./chart";
import type { DrawnLink, Scene } from "./scene";
import type { Mast } from "./sectors";

const MOST_TRACK_POINTS = 6000;
/** A fleet of up to this many is drawn large, with every name. */
export const SMALL_FLEET = 16;
export const TRACK_LINE = { color: "#A3B1C0", width: 1 };

/** A trace that changes with the slot. */
export interface MovingLayer {
  readonly look: Attributes;
  inSlot(slot: number): Attributes;
}

/** Coordinates for one trace of many lines. An undefined point lifts the pen. */
export function coordinates(points: readonly (Point | undefined)[]): { x: (number | null)[]; y: (number | null)[] } {
  // An empty trace would drop out of the legend, which would then jump about.
  const drawn = points.length > 0 ? points : [undefined];
  return { x: drawn.map((point) => point?.x ?? null), y: drawn.map((point) => point?.y ?? null) };
}

export function trackLayer({ problem, at }: Scene): Attributes {
  const { ships, slots } = problem;
  const stride = Math.ceil((ships.length * slots) / MOST_TRACK_POINTS);
  const points: (Point | undefined)[] = [];
  for (const node of ships.map((_, index) => shipNode(problem, index))) {
    for (let slot = 0; slot < slots; slot++) {
      const point = at(node, slot);
      const isLast = !at(node, slot + 1);
      if (point && (slot % stride === 0 || isLast || !at(node, slot - 1))) points.push(point);
      if (point && isLast) points.push(undefined);
    }
  }
  const look = { type: "scatter", mode: "lines", name: "Track", showlegend: false };
  return { ...look, ...coordinates(points), line: TRACK_LINE, hoverinfo: "skip" };
}

/** A sector is named at its wedge, by `withSectors`. */
export function stationLayer(stations: readonly Mast[]): Attributes {
  return {
    type: "scatter",
    mode: "markers+text",
    name: "Station",
    showlegend: false,
    ...coordinates(stations.map(({ at }) => at)),
    text: stations.map(({ id, name, sector }) => (sector ? "" : shortText(name || id))),
    textposition: "top center",
    textfont: { weight: "bold" },
    marker: { symbol: "square", size: 12, color: ROLE.station, line: { color: "#FFFFFF", width: 1.5 } },
    hoverinfo: "text",
  };
}

/** A line for each link, and a ring round each ship that is on a satellite's link. */
export function linkLayers({ problem, at, linksIn, linkKinds }: Scene): MovingLayer[] {
  const isSmall = problem.ships.length <= SMALL_FLEET;
  const layer = (kind: DrawnLink["kind"], name: string, look: Attributes): MovingLayer => ({
    look: { type: "scatter", name, ...look, hoverinfo: "skip", showlegend: linkKinds.has(kind) },
    inSlot(slot) {
      const links = linksIn(slot).filter((link) => link.kind === kind);
      return coordinates(links.flatMap(({ ends }) => [...ends.map((node) => at(node, slot)), undefined]));
    },
  });
  const line = (color: string, width: number): Attributes => ({ mode: "lines", line: { color, width } });
  const ring = { symbol: "circle-open", size: isSmall ? 17 : 12, color: COLORS.purple, line: { width: 2.5 } };
  const shoreWidth = isSmall ? 2 : 1.25;
  return [
    (hasDownloads(problem) || !hasUploads(problem)) &&
      layer("downlink", "Station to ship", line(ROLE.station, shoreWidth)),
    hasUploads(problem) && layer("uplink", "Ship to station", line(ROLE.uplink, shoreWidth)),
    layer("relay", "Ship to ship", line(ROLE.relay, isSmall ? 3.5 : 2.5)),
    linkKinds.has("satellite") && layer("satellite", "Satellite link", { mode: "markers", marker: ring }),
  ].filter((drawn) => drawn !== false);
}
