import { type DataPath, dataPaths } from "../analysis/paths";
import type { Scheduled } from "../analysis/used-links";
import type { Attributes, Figure, PlotOptions } from "./figure";
import { plotOfSchedule } from "./message";
import { dataScale } from "./numbers";
import { shortText } from "./text";
import { COLORS, ROLE, translucent } from "./theme";

interface Node {
  readonly label: string;
  readonly color: string;
}

interface Band {
  readonly source: Node;
  readonly target: Node;
  bits: number;
}

/** Past this many, the relays and ships that matter least share one node. */
const MOST_NODES_A_COLUMN = 14;
const DIRECT: Node = { label: "Direct", color: ROLE.station };

/** All data: from the stations, through the relay that delivered it, to the ship that keeps it. */
export function relaySankey(result: Scheduled, options: PlotOptions = {}): Figure {
  return plotOfSchedule("How the data travels", result, options, () => {
    const paths = dataPaths(result);
    if (paths.length === 0) return "This schedule sends no data.";
    const stations = new Set(result.problem.stations.map((station) => station.id));
    const relayed = paths.filter((path) => path.relays.length > 0);
    const originOf = column(paths, ({ origin }) => (stations.has(origin) ? origin : "On board"), ROLE.station);
    const relayOf = column(relayed, ({ relays }) => relays[relays.length - 1], ROLE.relay, "via ");
    const shipOf = column(paths, ({ ship }) => ship, COLORS.ink);

    const bands: Band[] = [];
    const widen = (source: Node, target: Node, bits: number): void => {
      const band = bands.find((band) => band.source === source && band.target === target);
      if (band) band.bits += bits;
      else bands.push({ source, target, bits });
    };
    for (const path of paths) {
      const middle = path.relays.length > 0 ? relayOf(path) : DIRECT;
      widen(originOf(path), middle, path.bits);
      widen(middle, shipOf(path), path.bits);
    }
    const height = 240 + 20 * Math.min(result.problem.ships.length, MOST_NODES_A_COLUMN);
    return { data: [sankeyTrace(bands)], layout: { height, showlegend: false, margin: { l: 24, b: 20 } } };
  });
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

function sankeyTrace(bands: Band[]): Attributes {
  const nodes = [...new Set(bands.flatMap((band) => [band.source, band.target]))];
  const scale = dataScale(bands.map((band) => band.bits));
  const isDirect = (band: Band): boolean => band.source === DIRECT || band.target === DIRECT;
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
      source: bands.map((band) => nodes.indexOf(band.source)),
      target: bands.map((band) => nodes.indexOf(band.target)),
      value: bands.map((band) => scale.of(band.bits)),
      color: bands.map((band) => (isDirect(band) ? translucent(ROLE.station, 0.16) : translucent(ROLE.relay, 0.45))),
    },
  };
}
