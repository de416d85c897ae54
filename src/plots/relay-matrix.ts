import { relayLoads } from "../analysis/totals";
import type { Scheduled } from "../analysis/used-links";
import { category, nameAxis, rowAxis, rowsHeightPx } from "./axes";
import type { Figure, PlotOptions } from "./figure";
import { plotOfSchedule } from "./message";
import { dataScale, rounded } from "./numbers";
import { colorBar, SEQUENTIAL } from "./theme";

const MOST_LABELLED_CELLS_A_SIDE = 12;

/**
 * Plots how much of each ship's data each relay carried. Ships that take no part are left out.
 *
 * @param result - A result, or `{ problem, schedule }`.
 * @param options - The title and the height. By default the plot chooses both.
 * @returns A figure for `show` or `saveFigure`.
 * @example
 * ```ts
 * const problem = await loadProblem("data/strait.yaml");
 * const result = await solve(problem, { method: "three-step" });
 * await show(plots.relayMatrix(result));
 * ```
 */
export function relayMatrix(result: Scheduled, options: PlotOptions = {}): Figure {
  return plotOfSchedule("Who carried whose data", result, options, () => {
    const loads = relayLoads(result);
    if (loads.length === 0) return "No ship relays data in this schedule.";
    const ids = result.problem.ships.map((ship) => ship.id);
    const [relays, ships] = (["relay", "ship"] as const).map((role) => {
      const present = new Set(loads.map((load) => load[role]));
      return ids.filter((id) => present.has(id));
    });
    const scale = dataScale([loads[0].bits]);
    const z = relays.map(() => ships.map((): number | null => null));
    for (const { relay, ship, bits } of loads) z[relays.indexOf(relay)][ships.indexOf(ship)] = scale.of(bits);
    const few = Math.max(ships.length, relays.length) <= MOST_LABELLED_CELLS_A_SIDE;
    const text = z.map((row) => row.map((value) => String(rounded(value, 3) ?? "")));
    const heatmap = {
      type: "heatmap",
      x: ships.map(category),
      y: relays.map(category),
      z,
      zmin: 0,
      zmax: scale.of(loads[0].bits),
      ...(few && { xgap: 2, ygap: 2, text, texttemplate: "%{text}" }),
      colorscale: SEQUENTIAL,
      colorbar: colorBar(`Data (${scale.unit})`),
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
