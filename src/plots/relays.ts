import { type DataPath, dataPaths } from "../analysis/paths";
import { relayLoads } from "../analysis/totals";
import type { Scheduled } from "../analysis/used-links";
import { category, nameAxis, rowAxis, rowsHeightPx } from "./axes";
import type { Figure, PlotOptions } from "./figure";
import { plotOfSchedule } from "./message";
import { dataScale } from "./numbers";
import { shortText } from "./text";
import { COLORS, ROLE, SEQUENTIAL, translucent } from "./theme";

const NO_RELAYS = "No ship relays data in this schedule.";
/** The smallest relays and ships beyond this many share one node. */
const MOST_NODES_A_COLUMN = 14;

/** How much of each ship's data each relay carried. Ships that take no part are left out. */
export function relayMatrix(result: Scheduled, options: PlotOptions = {}): Figure {
  return plotOfSchedule("Who carried whose data", result, options, () => {
    const loads = relayLoads(result);
    if (loads.length === 0) return NO_RELAYS;
    const ids = result.problem.ships.map((ship) => ship.id);
    const [relays, ships] = (["relay", "ship"] as const).map((role) => {
      const present = new Set(loads.map((load) => load[role]));
      return ids.filter((id) => present.has(id));
    });
    const scale = dataScale([loads[0].bits]);
    const z = relays.map(() => ships.map((): number | null => null));
    for (const { relay, ship, bits } of loads) z[relays.indexOf(relay)][ships.indexOf(ship)] = scale.of(bits);
    const few = ships.length <= 12 && relays.length <= 12;
    const heatmap = {
      type: "heatmap",
      x: ships.map(category),
      y: relays.map(category),
      z,
      zmin: 0,
      zmax: scale.of(loads[0].bits),
      ...(few && {
        xgap: 2,
        ygap: 2,
        texttemplate: "%{text}",
        text: z.map((row) => row.map((value) => (value ? String(Number(value.toPrecision(3))) : ""))),
      }),
      colorscale: SEQUENTIAL,
      colorbar: {
        title: { text: `Data (${scale.unit})`, side: "right", font: { size: 13 } },
        thickness: 12,
        outlinewidth: 0,
      },
      hoverongaps: false,
      hovertemplate: `%{y} carried %{z} ${scale.unit} for %{x}<extra></extra>`,
    };
    const layout = {
      height: rowsHeightPx(relays.length),
      showlegend: false,
      xaxis: nameAxis("Whose data", ships),
      yaxis: rowAxis("Relay", relays),
    };
    return { data: [heatmap], layout };
  });
}

/** All data, from the stations, through the relay that delivered it, to the ship that keeps it. */
export function relaySankey(result: Scheduled, options: PlotOptions = {}): Figure {
  return plotOfSchedule("How the data travels", result, options, () => {
    const paths = dataPaths(result);
    if (paths.length === 0) return "This schedule sends no data.";
    const stations = new Set(result.problem.stations.map((station) => station.id));
    const nodes: { label: string; color: string }[] = [];
    const column = (pick: (path: DataPath) => string | undefined, color: string, label: (name: string) => string) => {
      const { kept, others } = largestNames(paths, pick);
      const numbers = new Map(kept.map((name) => [name, nodes.push({ label: label(shortText(name)), color }) - 1]));
      const rest = others > 0 ? nodes.push({ label: label(`${others} others`), color }) - 1 : -1;
      return (path: DataPath): number | undefined =>
        pick(path) === undefined ? undefined : (numbers.get(pick(path)!) ?? rest);
    };
    const originOf = column(({ origin }) => (stations.has(origin) ? origin : "On board"), ROLE.station, String);
    const relayOf = column(
      ({ relays }) => relays.at(-1),
      ROLE.relay,
      (name) => `via ${name}`,
    );
    const shipOf = column(({ ship }) => ship, COLORS.ink, String);
    const direct = nodes.push({ label: "Direct", color: ROLE.station }) - 1;

    const flows = new Map<string, { source: number; target: number; relayed: boolean; bits: number }>();
    for (const path of paths) {
      const middle = relayOf(path) ?? direct;
      for (const [source, target] of [
        [originOf(path)!, middle],
        [middle, shipOf(path)!],
      ]) {
        const bits = path.bits + (flows.get(`${source} ${target}`)?.bits ?? 0);
        flows.set(`${source} ${target}`, { source, target, relayed: middle !== direct, bits });
      }
    }
    const bands = [...flows.values()];
    const scale = dataScale(bands.map((band) => band.bits));
    const sankey = {
      type: "sankey",
      valueformat: ".3~r",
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
        source: bands.map((band) => band.source),
        target: bands.map((band) => band.target),
        value: bands.map((band) => scale.of(band.bits)),
        color: bands.map((band) => (band.relayed ? translucent(ROLE.relay, 0.45) : translucent(ROLE.station, 0.16))),
      },
    };
    const height = 260 + 20 * Math.min(result.problem.ships.length, MOST_NODES_A_COLUMN);
    return { data: [sankey], layout: { height, showlegend: false, margin: { l: 24, b: 20 } } };
  });
}

function largestNames(
  paths: DataPath[],
  pick: (path: DataPath) => string | undefined,
): { kept: string[]; others: number } {
  const bits = new Map<string, number>();
  for (const path of paths) {
    const name = pick(path);
    if (name !== undefined) bits.set(name, path.bits + (bits.get(name) ?? 0));
  }
  const names = [...bits.keys()].sort((a, b) => bits.get(b)! - bits.get(a)!);
  const kept = names.length <= MOST_NODES_A_COLUMN ? names : names.slice(0, MOST_NODES_A_COLUMN - 1);
  return { kept, others: names.length - kept.length };
}
