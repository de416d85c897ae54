import { linksIn, type SlotTotals, totalsBySlot } from "../analysis/totals";
import { noScheduleMessage, type Scheduled } from "../analysis/used-links";
import { countAxis, slotAxis } from "./axes";
import { STEP_NAMES } from "./energy";
import type { Attributes, Figure, PlotOptions } from "./figure";
import { plotOf } from "./message";
import { largest } from "./numbers";
import { axisName, limitLine, panelDomain, panelTitle, slotStack, usedLayers, withOneLegend } from "./parts";
import { shortText } from "./text";
import { ROLE } from "./theme";

interface Panel {
  readonly title?: string;
  readonly subcarriers: number;
  readonly rows: SlotTotals[];
}

/**
 * Plots the number of links in use in each slot, against the number of subcarriers, N. Each band gets a panel. With one
 * band, each step of the paper's method gets one.
 *
 * @param result - A result, or `{ problem, schedule }`.
 * @param options - The title and the height. By default the plot chooses both.
 * @returns A figure for `show` or `saveFigure`.
 * @example
 * ```ts
 * const problem = await loadProblem("data/strait.yaml");
 * const result = await solve(problem, { method: "three-step" });
 * await show(plots.subcarrierOccupancy(result));
 * ```
 */
export function subcarrierOccupancy(result: Scheduled, options: PlotOptions = {}): Figure {
  return plotOf("Subcarriers in use", result, options, () => {
    const { problem, steps = [] } = result;
    if (result.failure && steps.length === 0) return noScheduleMessage(result);
    const panels = panelsOf(result);
    const isTitled = panels[0].title !== undefined;
    const sharesLimit = panels.every((panel) => panel.subcarriers === panels[0].subcarriers);
    const topOf = ({ subcarriers, rows }: Panel): number => 1.08 * Math.max(subcarriers, largest(rows.map(linksIn)));
    const layout: Attributes = {
      height: 170 + 130 * panels.length,
      barmode: "stack",
      margin: { t: isTitled ? 56 : 36 },
      legend: isTitled ? { y: 1 + 0.2 / panels.length } : {},
      xaxis: slotAxis(problem, { anchor: axisName("y", panels.length - 1) }),
      annotations: [],
    };
    const data = panels.flatMap((panel, k) => {
      const domain = panelDomain(panels.length - 1 - k, panels.length, 0.27 / panels.length);
      layout[axisName("yaxis", k)] = countAxis("Links", sharesLimit ? largest(panels.map(topOf)) : topOf(panel), {
        domain,
      });
      const overfull = panel.rows.filter((row) => linksIn(row) > panel.subcarriers).length;
      const note = overfull > 0 ? `, over N in ${overfull} of ${problem.slots} slots` : "";
      const ending = result.failure && k === panels.length - 1 ? `. Step ${steps.length + 1} found no schedule` : "";
      if (isTitled) layout.annotations.push(panelTitle(panel.title + note + ending, 0, domain[1]));
      const limit = limitLine(
        sharesLimit ? `N = ${panel.subcarriers}` : "N",
        [-0.5, problem.slots - 0.5],
        [panel.subcarriers, panel.subcarriers],
      );
      return [...linkStack(panel), limit].map((trace) => ({ ...trace, yaxis: axisName("y", k) }));
    });
    return { data: withOneLegend(data), layout };
  });
}

function panelsOf({ problem, steps = [], failure, schedule }: Scheduled): Panel[] {
  const { bands = [], subcarriers } = problem;
  if (bands.length > 1) {
    const last = { problem, schedule: failure ? steps[steps.length - 1].schedule : schedule };
    return bands.map(({ id, subcarriers }) => ({
      title: `Band ${shortText(id)}`,
      subcarriers,
      rows: totalsBySlot(last, id),
    }));
  }
  const limit = bands[0]?.subcarriers ?? subcarriers;
  if (steps.length === 0) return [{ subcarriers: limit, rows: totalsBySlot({ problem, schedule }) }];
  return steps.map(({ step, schedule }) => ({
    title: STEP_NAMES[step],
    subcarriers: limit,
    rows: totalsBySlot({ problem, schedule }),
  }));
}

function linkStack({ subcarriers, rows }: Panel): Attributes[] {
  const within = (links: number): number => Math.min(links, subcarriers);
  const withStation = (row: SlotTotals): number => within(row.stationLinks + (row.uplinks ?? 0));
  const layers = [
    { name: "From a station", color: ROLE.station, y: rows.map((row) => within(row.stationLinks)) },
    { name: "To a station", color: ROLE.uplink, y: rows.map((row) => withStation(row) - within(row.stationLinks)) },
    { name: "Between ships", color: ROLE.relay, y: rows.map((row) => within(linksIn(row)) - withStation(row)) },
    { name: "Over N", color: ROLE.alert, y: rows.map((row) => linksIn(row) - within(linksIn(row))) },
  ];
  return slotStack(usedLayers(layers), "links");
}
