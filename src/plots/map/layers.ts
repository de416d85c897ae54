import type { UsedLink } from "../../analysis/used-links";
import { nodeNumbers, type Problem } from "../../model/problem";
import type { Attributes } from "../figure";
import { LONGEST_NAME, shortText } from "../text";
import { COLORS, ROLE } from "../theme";
import type { Chart, Point } from "./chart";
import { type Label, labelSides } from "./labels";

const MOST_TRACK_POINTS = 6000;
const MOST_LABELLED_SHIPS = 16;

/** Coordinates for one trace of many lines. An undefined point lifts the pen. */
function coordinates(points: readonly (Point | undefined)[]): { x: (number | null)[]; y: (number | null)[] } {
  return { x: points.map((point) => point?.x ?? null), y: points.map((point) => point?.y ?? null) };
}

export function trackLayer({ stations, ships, slots }: Problem, chart: Chart): Attributes {
  const stride = Math.ceil((ships.length * slots) / MOST_TRACK_POINTS);
  const points: (Point | undefined)[] = [];
  for (let node = stations.length; node < stations.length + ships.length; node++) {
    for (let slot = 0; slot < slots; slot++) {
      const point = chart.at(node, slot);
      const isLast = !chart.at(node, slot + 1);
      if (point && (slot % stride === 0 || isLast || !chart.at(node, slot - 1))) points.push(point);
      if (point && isLast) points.push(undefined);
    }
  }
  const line = { color: "#B4BFCB", width: 1 };
  return {
    type: "scatter",
    mode: "lines",
    name: "Track",
    showlegend: false,
    ...coordinates(points),
    line,
    hoverinfo: "skip",
  };
}

export function stationLayer({ stations }: Problem, chart: Chart): Attributes {
  return {
    type: "scatter",
    mode: "markers+text",
    name: "Station",
    showlegend: false,
    ...coordinates(stations.map((_, node) => chart.at(node, 0))),
    text: stations.map((station) => shortText(station.id)),
    textposition: "top center",
    textfont: { weight: "bold" },
    marker: { symbol: "square", size: 12, color: ROLE.station, line: { color: "#FFFFFF", width: 1.5 } },
    hoverinfo: "text",
  };
}

/** The looks of the three layers that change with the slot. `movingParts` gives their positions. */
export function movingLayers({ ships }: Problem): Attributes[] {
  const few = ships.length <= MOST_LABELLED_SHIPS;
  const linkLayer = (name: string, color: string, width: number): Attributes => {
    return { type: "scatter", mode: "lines", name, line: { color, width }, hoverinfo: "skip" };
  };
  return [
    linkLayer("Station to ship", ROLE.station, few ? 2 : 1.25),
    linkLayer("Ship to ship", ROLE.relay, few ? 3.5 : 2.5),
    {
      type: "scatter",
      mode: few ? "markers+text" : "markers",
      name: "Ship",
      text: ships.map((ship) => shortText(ship.id)),
      textfont: { size: 11 },
      marker: { symbol: "diamond-tall", size: few ? 9 : 6, color: COLORS.ink, line: { color: "#FFFFFF", width: 0.75 } },
      hoverinfo: "text",
    },
  ];
}

export function movingParts(problem: Problem, chart: Chart, slot: number, links: readonly UsedLink[]): Attributes[] {
  const numbers = nodeNumbers(problem);
  const at = (id: string, slotsLater: number = 0): Point | undefined => chart.at(numbers.get(id)!, slot + slotsLater);
  const active = links.filter((link) => link.slot === slot);
  const segments = (fromStation: boolean): Attributes => {
    const points = active.flatMap((link) =>
      link.fromStation === fromStation ? [at(link.from), at(link.to), undefined] : [],
    );
    // An empty trace would drop out of the legend, which would then jump about.
    return coordinates(points.length > 0 ? points : [undefined]);
  };
  const onPage = (id: string, slotsLater?: number): Point | undefined => {
    const point = at(id, slotsLater);
    return point && chart.toPixels(point);
  };
  const headingDeg = (id: string): number => {
    const [a, b] = [onPage(id, -2) ?? onPage(id), onPage(id, 2) ?? onPage(id)];
    return a && b ? Math.round((Math.atan2(b.x - a.x, b.y - a.y) * 180) / Math.PI) || 0 : 0;
  };
  const label = (id: string): Label => ({ at: onPage(id), characters: Math.min(id.length, LONGEST_NAME) });
  const lines = active
    .map(({ from, to }) => [from, to].flatMap((id) => onPage(id) ?? []))
    .filter((ends) => ends.length === 2);
  const stations = problem.stations.flatMap(({ id }) => onPage(id) ?? []);
  const ids = problem.ships.map((ship) => ship.id);
  const ships = {
    ...coordinates(ids.map((id) => at(id))),
    marker: { angle: ids.map(headingDeg) },
    ...(ids.length <= MOST_LABELLED_SHIPS && { textposition: labelSides(ids.map(label), stations, lines) }),
  };
  return [segments(true), segments(false), ships];
}
