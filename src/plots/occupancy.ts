import { type SlotTotals, totalsBySlot } from "../analysis/totals";
import { noScheduleMessage, type Scheduled } from "../analysis/used-links";
import type { Problem } from "../model/problem";
import { countAxis, slotAxis } from "./axes";
import { STEP_NAMES } from "./energy";
import type { Attributes, Figure, PlotOptions } from "./figure";
import { plotOf } from "./message";
import { largest } from "./numbers";
import { axisName, limitLine, panelDomain, panelTitle, slotStack, withOneLegend } from "./parts";
import { ROLE } from "./theme";

const linksOf = (row: SlotTotals): number => row.stationLinks + row.relayLinks;

/** The links in each slot against N. The paper's methods get a panel for each step that finished. */
export function subcarrierOccupancy(result: Scheduled, options: PlotOptions = {}): Figure {
  return plotOf("Subcarriers in use", result, options, () => {
    const { problem, steps = [] } = result;
    if (result.failure && steps.length === 0) return noScheduleMessage(result);
    const schedules = steps.length > 0 ? steps.map((step) => step.schedule) : [result.schedule];
    const panels = schedules.map((schedule) => totalsBySlot({ problem, schedule }));
    const top = 1.08 * Math.max(problem.subcarriers, largest(panels.flat().map(linksOf)));
    const layout: Attributes = {
      height: 170 + 130 * panels.length,
      barmode: "stack",
      margin: { t: steps.length > 0 ? 56 : 36 },
      legend: steps.length > 0 ? { y: 1 + 0.2 / panels.length } : {},
      xaxis: slotAxis(problem, { anchor: axisName("y", panels.length - 1) }),
      annotations: [],
    };
    const data = panels.flatMap((rows, k) => {
      const domain = panelDomain(panels.length - 1 - k, panels.length, 0.27 / panels.length);
      layout[axisName("yaxis", k)] = countAxis("Links", top, { domain });
      const overfull = rows.filter((row) => linksOf(row) > problem.subcarriers).length;
      const note = overfull > 0 ? `, over N in ${overfull} of ${problem.slots} slots` : "";
      const ending = result.failure && k === steps.length - 1 ? `. Step ${k + 2} found no schedule` : "";
      if (steps[k]) layout.annotations.push(panelTitle(STEP_NAMES[steps[k].step] + note + ending, 0, domain[1]));
      return occupancyTraces(problem, rows).map((trace) => ({ ...trace, yaxis: axisName("y", k) }));
    });
    return { data: withOneLegend(data), layout };
  });
}

function occupancyTraces({ subcarriers, slots }: Problem, rows: SlotTotals[]): Attributes[] {
  const within = (links: number): number => Math.min(links, subcarriers);
  const layers = [
    { name: "From a station", color: ROLE.station, y: rows.map((row) => within(row.stationLinks)) },
    { name: "Between ships", color: ROLE.relay, y: rows.map((row) => within(linksOf(row)) - within(row.stationLinks)) },
    { name: "Over N", color: ROLE.alert, y: rows.map((row) => linksOf(row) - within(linksOf(row))) },
  ];
  const used = layers.filter(({ y }, index) => index === 0 || largest(y) > 0);
  return [
    ...slotStack(used, "links"),
    limitLine(`N = ${subcarriers}`, [-0.5, slots - 0.5], [subcarriers, subcarriers]),
  ];
}
