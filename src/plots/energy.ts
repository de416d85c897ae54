import { totals, totalsByShip, totalsBySlot } from "../analysis/totals";
import { noScheduleMessage, type Scheduled } from "../analysis/used-links";
import type { Step } from "../model/result";
import { category, nameAxis, slotAxis } from "./axes";
import type { Attributes, Figure, PlotOptions } from "./figure";
import { plotOf, plotOfSchedule } from "./message";
import { energyScale, largest, percent, type Scale } from "./numbers";
import { type Layer, slotStack, usedLayers } from "./parts";
import { plotText } from "./text";
import { axis, COLORS, ROLE } from "./theme";

export interface EnergySplit {
  readonly stationEnergyJ: number;
  readonly relayEnergyJ: number;
  readonly uplinkEnergyJ?: number;
  readonly receiveEnergyJ?: number;
}

export const STEP_NAMES = { 1: "Step 1: best slots", 2: "Step 2: within N", 3: "Step 3: relays" };

export const totalJ = (row: EnergySplit): number =>
  row.stationEnergyJ + row.relayEnergyJ + (row.uplinkEnergyJ ?? 0) + (row.receiveEnergyJ ?? 0);

/** The layers of every energy plot. */
export function energyLayers(rows: readonly EnergySplit[], scale: Scale): Layer[] {
  const layer = (name: string, color: string, key: keyof EnergySplit): Layer => {
    return { name, color, y: rows.map((row) => scale.of(row[key] ?? 0)) };
  };
  const hasUplinks = rows.some((row) => row.uplinkEnergyJ !== undefined);
  return usedLayers([
    layer(hasUplinks ? "From a station" : "Station", ROLE.station, "stationEnergyJ"),
    layer("To a station", ROLE.uplink, "uplinkEnergyJ"),
    layer(hasUplinks ? "Between ships" : "Relays", ROLE.relay, "relayEnergyJ"),
    layer("Receiving", COLORS.sky, "receiveEnergyJ"),
  ]);
}

function energyBars(x: string[], rows: readonly EnergySplit[], scale: Scale): Attributes[] {
  const hovertemplate = `%{x}: %{y} ${scale.unit}`;
  return energyLayers(rows, scale).map(({ name, color, y }) => {
    return { type: "bar", name, x, y, marker: { color }, hovertemplate };
  });
}

/**
 * Plots the energy after each step of the paper's method, split between stations and relays. A step whose schedule is
 * not feasible is marked.
 *
 * @param result - A result of one of the paper's methods, such as `three-step`.
 * @param options - The title and the height. By default the plot chooses both.
 * @returns A figure for `show` or `saveFigure`.
 * @example
 * ```ts
 * const problem = await loadProblem("data/strait.yaml");
 * const result = await solve(problem, { method: "three-step" });
 * await show(plots.energyByStep(result));
 * ```
 */
export function energyByStep(result: Scheduled, options: PlotOptions = {}): Figure {
  return plotOf("Energy after each step", result, options, () => {
    const { problem, steps = [] } = result;
    if (steps.length === 0) {
      return result.failure
        ? noScheduleMessage(result)
        : 'Only the methods of the paper, such as "three-step", have steps.';
    }
    const rows = steps.map(({ schedule }) => totals({ problem, schedule }));
    const scale = energyScale(rows.map(totalJ));
    const names = steps.map(({ step }) => STEP_NAMES[step]);
    const heights = rows.map((row) => scale.of(totalJ(row))!);
    const annotations = steps.map((step, k) => {
      const text = `<b>${heights[k]} ${scale.unit}</b>${stepNote(step, steps[k - 1])}`;
      return { x: k, y: heights[k], text, yanchor: "bottom", showarrow: false };
    });
    const failed = result.failure ? [`Step ${steps.length + 1}: no schedule`] : [];
    const layout = {
      barmode: "stack",
      bargap: 0.45,
      showlegend: true,
      xaxis: nameAxis("", [...names, ...failed]),
      yaxis: axis(`Energy (${scale.unit})`, { range: [0, 1.2 * largest(heights) || 1] }),
      annotations,
    };
    return { data: energyBars(names, rows, scale), layout };
  });
}

function stepNote(step: Step, before?: Step): string {
  if (!step.feasible) return "<br>not feasible: over N";
  if (!before?.energyJ) return "";
  const change = step.energyJ / before.energyJ - 1;
  return Math.abs(change) < 1e-9 ? "<br>no change" : `<br>${change > 0 ? "+" : "−"}${percent(Math.abs(change))}`;
}

/** The options of `plots.energyByShip`. */
export interface EnergyByShipOptions extends PlotOptions {
  /** Another schedule for the same ships, whose energies are marked beside the bars. */
  readonly baseline?: Scheduled;
}

/**
 * Plots what each ship's data costs on its way, split between stations and relays.
 *
 * @param result - A result, or `{ problem, schedule }`.
 * @param options - The title, the height, and a `baseline` to mark beside the bars. By default there is none.
 * @returns A figure for `show` or `saveFigure`.
 * @example
 * ```ts
 * const problem = await loadProblem("data/strait.yaml");
 * const result = await solve(problem, { method: "three-step" });
 * await show(plots.energyByShip(result, { baseline: await solve(problem, { method: "cellular" }) }));
 * ```
 */
export function energyByShip(result: Scheduled, options: EnergyByShipOptions = {}): Figure {
  return plotOfSchedule("Energy spent on each ship's data", result, options, () => {
    const { baseline } = options;
    if (baseline?.failure) return noScheduleMessage(baseline);
    const rows = totalsByShip(result);
    const others = baseline ? totalsByShip(baseline) : [];
    const scale = energyScale([...rows, ...others].map(totalJ));
    const ids = rows.map((row) => row.ship);
    const data = energyBars(ids.map(category), rows, scale);
    if (baseline) {
      data.push({
        type: "scatter",
        mode: "markers",
        name: plotText(baseline.method ?? "Baseline"),
        x: others.map((row) => category(row.ship)),
        y: others.map((row) => scale.of(totalJ(row))),
        marker: { symbol: "diamond", size: ids.length > 40 ? 5 : 8, color: COLORS.ink },
        hovertemplate: `%{x}: %{y} ${scale.unit}`,
      });
    }
    const yaxis = axis(`Energy (${scale.unit})`, { rangemode: "tozero" });
    return { data, layout: { barmode: "stack", xaxis: nameAxis("Ship", ids), yaxis } };
  });
}

/**
 * Plots the energy that is spent in each slot, split between stations and relays.
 *
 * @param result - A result, or `{ problem, schedule }`.
 * @param options - The title and the height. By default the plot chooses both.
 * @returns A figure for `show` or `saveFigure`.
 * @example
 * ```ts
 * const problem = await loadProblem("data/strait.yaml");
 * const result = await solve(problem, { method: "three-step" });
 * await show(plots.energyOverTime(result));
 * ```
 */
export function energyOverTime(result: Scheduled, options: PlotOptions = {}): Figure {
  return plotOfSchedule("Energy in each slot", result, options, () => {
    const rows = totalsBySlot(result);
    const scale = energyScale(rows.map(totalJ));
    const yaxis = axis(`Energy (${scale.unit})`, { rangemode: "tozero" });
    const layout = { height: 320, barmode: "stack", xaxis: slotAxis(result.problem), yaxis };
    return { data: slotStack(energyLayers(rows, scale), scale.unit), layout };
  });
}
