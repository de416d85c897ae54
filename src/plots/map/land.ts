import simplify from "simplify-js";
import { lonNear, METRES_PER_DEGREE, middleLonDeg, shifted, squeezeAt, widened } from "../../geo/box";
import { clipRing, ringsOf, signedArea } from "../../geo/coast/rings";
import type { Box, Coast } from "../../model/geometry";
import type { Attributes } from "../figure";
import { shortText } from "../text";

export const SEA_COLOR = "#E3EEF7";
export const LAND_COLOR = "#DDD6C3";
/** Stands apart from the palest colour of a scale. */
const DARKER_LAND_COLOR = "#B8B1A0";
/** Keeps a map's coast under 100 kB. */
const MOST_CHARACTERS = 90_000;
const MOST_CREDIT_LINES = 5;

/** The part of the view that the coast knows, in the view's longitudes. */
function knownPart(coast: Coast, view: Box): { box: Box; turnDeg: number } {
  const turnDeg = lonNear(middleLonDeg(coast.box), middleLonDeg(view)) - middleLonDeg(coast.box);
  const known = shifted(coast.box, turnDeg);
  const box = {
    southDeg: Math.max(known.southDeg, view.southDeg),
    northDeg: Math.min(known.northDeg, view.northDeg),
    westDeg: Math.max(known.westDeg, view.westDeg),
    eastDeg: Math.min(known.eastDeg, view.eastDeg),
  };
  return { box, turnDeg };
}

/** The coast's rings within a view, to fill by the nonzero rule. Detail under `toleranceDeg` of latitude is dropped. */
export function landRings(coast: Coast, view: Box, toleranceDeg: number): number[][] {
  const { box, turnDeg } = knownPart(coast, view);
  const squeeze = squeezeAt((view.southDeg + view.northDeg) / 2);
  return ringsOf(coast).flatMap((whole) => {
    const ring = clipRing(whole, box, turnDeg);
    if (!(Math.abs(signedArea(ring)) * squeeze > 2 * toleranceDeg ** 2)) return [];
    const points = Array.from({ length: ring.length / 2 }, (_, k) => ({
      x: ring[2 * k] * squeeze,
      y: ring[2 * k + 1],
    }));
    const kept = simplify([...points, points[0]], toleranceDeg, true).slice(1);
    return kept.length < 3 ? [] : [kept.flatMap(({ x, y }) => [x / squeeze, y])];
  });
}

/** The rings, rounded, and as detailed as a figure's size allows. `pixelDeg` is the latitude that one pixel spans. */
function drawnRings(coast: Coast, view: Box, pixelDeg: number): number[][] {
  for (let toleranceDeg = pixelDeg / 4; ;) {
    const decimals = Math.max(0, Math.ceil(-Math.log10(toleranceDeg) - 0.3));
    const rings = landRings(coast, view, toleranceDeg).map((ring) =>
      ring.map((degrees) => Number(degrees.toFixed(decimals))),
    );
    // Each ring is also closed and set apart.
    const characters = JSON.stringify(rings).length + 28 * rings.length;
    if (characters <= MOST_CHARACTERS) return rings;
    toleranceDeg *= Math.max(1.1, characters / MOST_CHARACTERS);
  }
}

/** The sea and the land as Plotly shapes, below all else, and the coast's credit. */
export function landLayout(coast: Coast, view: Box, pixelDeg: number): { shapes: Attributes[]; credit: Attributes } {
  const step = (degrees: number, at: number): string => `${at === 0 ? "M" : at % 2 === 0 ? "L" : ","}${degrees}`;
  const path = drawnRings(coast, view, pixelDeg)
    .map((ring) => `${ring.map(step).join("")}Z`)
    .join("");
  const { box } = knownPart(coast, view);
  const [x0, x1, y0, y1] = [box.westDeg, box.eastDeg, box.southDeg, box.northDeg].map((side) =>
    Number(side.toFixed(5)),
  );
  const flat = { layer: "below", line: { width: 0 } };
  const shapes = [
    { type: "rect", x0, x1, y0, y1, fillcolor: SEA_COLOR, ...flat },
    ...(path ? [{ type: "path", path, fillrule: "nonzero", fillcolor: LAND_COLOR, ...flat }] : []),
  ];
  return { shapes, credit: creditOf(coast) };
}

/** The land as a trace, which unlike a shape can lie over a heat map and under markers. */
export function landTrace(coast: Coast, view: Box, pixelDeg: number): { trace: Attributes; credit: Attributes } {
  const rings = drawnRings(coast, widened(view, 4 * pixelDeg * METRES_PER_DEGREE), pixelDeg);
  const [x, y] = [0, 1].map((axis) => rings.flatMap((ring) => [...ring.filter((_, at) => at % 2 === axis), null]));
  const look = {
    type: "scatter",
    mode: "none",
    name: "Land",
    fill: "toself",
    fillcolor: DARKER_LAND_COLOR,
    hoverinfo: "skip",
  };
  return { trace: { ...look, x, y }, credit: creditOf(coast) };
}

/** The credit runs over short lines, so that its licence is whole even on a map one column wide. */
function creditOf({ credit }: Coast): Attributes {
  const lines = `Coast: ${credit}`.match(/\S.{0,43}(?=\s|$)|\S+/g)!.slice(0, MOST_CREDIT_LINES);
  return {
    text: lines.map((line) => shortText(line, 70)).join("<br>"),
    align: "right",
    ...{ xref: "x domain", yref: "y domain", x: 1, y: 0, xanchor: "right", yanchor: "bottom", showarrow: false },
    font: { size: 9, color: "#555555" },
    bgcolor: "rgba(255,255,255,0.7)",
  };
}
