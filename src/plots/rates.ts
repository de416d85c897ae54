import { ratesByShip } from "../analysis/rates";
import { type Scheduled, shownDirection, sumOf, usedLinks } from "../analysis/used-links";
import type { Problem } from "../model/problem";
import { category, rowAxis, rowsHeightPx, slotAxis } from "./axes";
import type { Attributes, DirectedOptions, Figure } from "./figure";
import { plotOf, withSchedule } from "./message";
import { largest, rateScale, rounded } from "./numbers";
import { colorBar, COLORS, SEQUENTIAL } from "./theme";
import { runBars, runsOf } from "./timeline";

/** The options of `plots.rateHeatmap`. */
export interface RateHeatmapOptions extends DirectedOptions {
  /** The id of a station or ship whose links to show. Default: the best station in each slot. */
  readonly from?: string;
}

const MOST_CELLS = 25_000;

/** A heatmap by ship and slot. A large one is thinned: `cell` makes one value of several slots'. */
export function shipSlotHeatmap(problem: Problem, values: number[][], cell: (values: number[]) => unknown): Attributes {
  const dx = Math.min(Math.ceil((problem.ships.length * problem.slots) / MOST_CELLS), problem.slots);
  const starts = Array.from({ length: Math.ceil(problem.slots / dx) }, (_, column) => column * dx);
  return {
    type: "heatmap",
    x0: (dx - 1) / 2,
    dx,
    y: problem.ships.map((ship) => category(ship.id)),
    z: values.map((row) => starts.map((start) => cell(row.slice(start, start + dx)))),
    hoverongaps: false,
  };
}

/**
 * Plots the rate to or from each ship in each slot, in grey where there is no link. The links that a schedule uses are
 * drawn over it.
 *
 * @param source - A result, or a problem for its rates alone.
 * @param options - The title, the height, and which links to show. By default they are those from the best station in
 *   each slot.
 * @returns A figure for `show` or `saveFigure`.
 * @example
 * ```ts
 * const problem = await loadProblem("data/strait.yaml");
 * await show(plots.rateHeatmap(problem));
 * ```
 */
export function rateHeatmap(source: Problem | Scheduled, options: RateHeatmapOptions = {}): Figure {
  const scheduled = withSchedule(source);
  const { problem } = scheduled;
  const { from } = options;
  const other = from ?? (problem.stations.length > 1 ? "the best station" : "the station");
  const direction = shownDirection(problem, options.direction);
  const [shipEnd, otherEnd] = direction === "down" ? (["to", "from"] as const) : (["from", "to"] as const);
  return plotOf(`Rate ${otherEnd} ${other}`, scheduled, options, () => {
    const ratesBps = ratesByShip(problem, from, direction);
    const topBps = largest(ratesBps.map(largest));
    if (topBps === 0) return `No ship has a link ${otherEnd} ${other}.`;
    const scale = rateScale([topBps]);
    const meanRate = (rates: number[]): number | null =>
      rounded(scale.of(sumOf(rates, Number) / rates.length), 3) || null;
    const heatmap = {
      ...shipSlotHeatmap(problem, ratesBps, meanRate),
      zmin: 0,
      zmax: scale.of(topBps),
      colorscale: SEQUENTIAL,
      colorbar: colorBar(`Rate (${scale.unit})`),
      hovertemplate: `%{y}, slot %{x}: %{z} ${scale.unit}<extra></extra>`,
    };
    const ids = problem.ships.map((ship) => ship.id);
    const ships = new Set(ids);
    const used = usedLinks(scheduled).filter(
      (link) => ships.has(link[shipEnd]) && (from === undefined ? !ships.has(link[otherEnd]) : link[otherEnd] === from),
    );
    const marker = { color: "#FFFFFF", line: { color: COLORS.ink, width: ids.length <= 30 ? 1 : 0.6 } };
    const overlay = runBars(runsOf(problem, used), shipEnd, { name: "In use", marker, width: 0.36, hoverinfo: "skip" });
    const layout = {
      height: rowsHeightPx(ids.length),
      plot_bgcolor: COLORS.pale,
      barmode: "overlay",
      showlegend: used.length > 0,
      xaxis: slotAxis(problem),
      yaxis: rowAxis("Ship", ids),
    };
    return { data: used.length > 0 ? [heatmap, overlay] : [heatmap], layout };
  });
}
