import { type DataPath, dataPaths } from "../analysis/paths";
import { type Scheduled, shownDirection } from "../analysis/used-links";
import type { Attributes, DirectedOptions, Figure } from "./figure";
import { plotOfSchedule } from "./message";
import { dataScale } from "./numbers";
import { shortText } from "./text";
import { COLORS, ROLE, translucent } from "./theme";

interface Node {
  readonly label: string;
  readonly color: string;
}

interface Ribbon {
  readonly source: Node;
  readonly target: Node;
  bits: number;
}

/** Past this many, the relays and ships that matter least share one node. */
const MOST_NODES_A_COLUMN = 14;
const DIRECT: Node = { label: "Direct", color: ROLE.station };

/**
 * Draws a Sankey diagram of the data: from where it starts, through the last relay on its way, to where it ends.
 *
 * @param result - A result, or `{ problem, schedule }`.
 * @param options - The title, the height, and the `direction`. The default is `down`, which includes messages between
 *   ships, unless the problem has only uploads.
 * @returns A figure for `show` or `saveFigure`.
 * @example
 * ```ts
 * const problem = await loadProblem("data/strait.yaml");
 * const result = await solve(problem, { method: "three-step" });
 * await show(plots.relaySankey(result));
 * ```
 */
export function relaySankey(result: Scheduled, options: DirectedOptions = {}): Figure {
  return plotOfSchedule("How the data travels", result, options, () => {
    const direction = shownDirection(result.problem, options.direction);
    const paths = dataPaths(result).filter((path) => (path.direction ?? "down") === direction);
    if (paths.length === 0) return `This schedule sends no data${direction === "up" ? " to the shore" : ""}.`;
    const stations = new Set(result.problem.stations.map((station) => station.id));
    const relayed = paths.filter((path) => lastStop(path) !== undefined);
    const stationOf = column(
      paths,
      ({ origin, station, peer }) => (peer ? "From ships" : (station ?? (stations.has(origin) ? origin : "On board"))),
      ROLE.station,
    );
    const relayOf = column(relayed, (path) => lastStop(path)!, ROLE.relay, "via ");
    const shipOf = column(paths, ({ ship, peer }) => peer ?? ship, COLORS.ink);

    const [startOf, endOf] = direction === "down" ? [stationOf, shipOf] : [shipOf, stationOf];

    const ribbons: Ribbon[] = [];
    const widen = (source: Node, target: Node, bits: number): void => {
      const ribbon = ribbons.find((ribbon) => ribbon.source === source && ribbon.target === target);
      if (ribbon) ribbon.bits += bits;
      else ribbons.push({ source, target, bits });
    };
    for (const path of paths) {
      const middle = lastStop(path) !== undefined ? relayOf(path) : DIRECT;
      widen(startOf(path), middle, path.bits);
      widen(middle, endOf(path), path.bits);
    }
    const height = 240 + 20 * Math.min(result.problem.ships.length, MOST_NODES_A_COLUMN);
    return { data: [sankeyTrace(ribbons)], layout: { height, showlegend: false, margin: { l: 24, b: 20 } } };
  });
}

/** The last relay on a path. A message between ships that no ship relays may still pass through the shore. */
function lastStop({ relays, station, peer }: DataPath): string | undefined {
  return relays[relays.length - 1] ?? (peer && station);
}

/** Gives each path its node in one column. The names with the most relayed data get nodes of their own. */
function column(
  paths: DataPath[],
  nameOf: (path: DataPath) => string,
  color: string,
  prefix: string = "",
): (path: DataPath) => Node {
  const relayedBits = new Map<string, number>();
  for (const path of paths) {
    relayedBits.set(nameOf(path), (relayedBits.get(nameOf(path)) ?? 0) + (path.relays.length > 0 ? path.bits : 0));
  }
  const names = [...relayedBits].sort(([, a], [, b]) => b - a).map(([name]) => name);
  const kept = names.length <= MOST_NODES_A_COLUMN ? names : names.slice(0, MOST_NODES_A_COLUMN - 1);
  const nodes = new Map(kept.map((name) => [name, { label: prefix + shortText(name), color }]));
  const others = { label: `${prefix}${names.length - kept.length} others`, color };
  return (path) => nodes.get(nameOf(path)) ?? others;
}

function sankeyTrace(ribbons: Ribbon[]): Attributes {
  const nodes = [...new Set(ribbons.flatMap((ribbon) => [ribbon.source, ribbon.target]))];
  const scale = dataScale(ribbons.map((ribbon) => ribbon.bits));
  const isDirect = (ribbon: Ribbon): boolean => ribbon.source === DIRECT || ribbon.target === DIRECT;
  return {
    type: "sankey",
    valueformat: ".4~r",
    valuesuffix: ` ${scale.unit}`,
    textfont: { size: 12, color: COLORS.ink, shadow: "none" },
    node: {
      label: nodes.map((node) => node.label),
      color: nodes.map((node) => node.color),
      pad: 12,
      thickness: 10,
      line: { width: 0 },
    },
    link: {
      source: ribbons.map((ribbon) => nodes.indexOf(ribbon.source)),
      target: ribbons.map((ribbon) => nodes.indexOf(ribbon.target)),
      value: ribbons.map((ribbon) => scale.of(ribbon.bits)),
      color: ribbons.map((ribbon) =>
        isDirect(ribbon) ? translucent(ROLE.station, 0.16) : translucent(ROLE.relay, 0.45),
      ),
    },
  };
}
