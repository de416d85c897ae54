import { noScheduleMessage } from "../analysis/used-links";
import { bandsOf, hasDownloads, type Problem } from "../model/problem";
import type { Prices, Result } from "../model/result";
import { measureOf } from "../text/objective";
import { category, nameAxis, slotAxis } from "./axes";
import type { Attributes, Figure, PlotOptions } from "./figure";
import { plotOf } from "./message";
import { energyScale, largest, type Scale, valueScale } from "./numbers";
import { titleOfSome } from "./panels";
import { axisName, panelDomain, panelTitle, slotStack } from "./parts";
import { shortText } from "./text";
import { axis, COLORS, seriesStyle } from "./theme";

/**
 * Plots what one more subcarrier in each slot would save, and what one more megabyte for each ship would cost.
 *
 * @param result - A result of `joint` or `exact`.
 * @param options - The title and the height. By default the plot chooses both.
 * @returns A figure for `show` or `saveFigure`.
 * @example
 * ```ts
 * const problem = await loadProblem("data/strait.yaml");
 * const result = await solve(problem, { targetGap: 0.01 });
 * await show(plots.prices(result));
 * ```
 */
export function prices(result: Result, options: PlotOptions = {}): Figure {
  return plotOf("Prices", result, options, () => {
    if (result.failure) return noScheduleMessage(result);
    if (!result.prices) return `${result.method} gives no prices. The methods "joint" and "exact" do.`;
    const { problem } = result;
    if (problem.messages?.length || measureOf(problem).unit !== "J") return limitsFigure(problem, result.prices);
    const { subcarrierJ, subcarrierJByBand = [], demandJPerMB, uploadJPerMB } = result.prices;
    const [bySlot, byShip] = [energyScale(subcarrierJ), energyScale([...demandJPerMB, ...(uploadJPerMB ?? [])])];
    const ids = problem.ships.map((ship) => ship.id);
    const costs = (name: string, color: string, pricesJPerMB: readonly number[]): Attributes => ({
      type: "bar",
      name,
      x: ids.map(category),
      y: pricesJPerMB.map(byShip.of),
      xaxis: "x2",
      yaxis: "y2",
      marker: { color },
      hovertemplate: `%{x}: %{y} ${byShip.unit}/MB`,
    });
    const data = [
      ...subcarrierTraces(problem, result.prices, bySlot),
      ...(uploadJPerMB && !hasDownloads(problem)
        ? []
        : [costs(uploadJPerMB ? "For the ship" : "Cost", COLORS.purple, demandJPerMB)]),
      ...(uploadJPerMB ? [costs("For the shore", COLORS.sky, uploadJPerMB)] : []),
    ];
    const showlegend = subcarrierJByBand.length > 1 || uploadJPerMB !== undefined;
    const layout = {
      height: 500,
      showlegend,
      ...(showlegend && { legend: { y: 1.07 } }),
      margin: { t: showlegend ? 60 : 32 },
      xaxis: slotAxis(problem),
      yaxis: axis(`Saving (${bySlot.unit})`, { domain: [0.63, 1], rangemode: "nonnegative" }),
      xaxis2: nameAxis("Ship", ids, { anchor: "y2" }),
      yaxis2: axis(`Cost (${byShip.unit}/MB)`, { domain: [0, 0.37], anchor: "x2", rangemode: "nonnegative" }),
      annotations: [
        panelTitle(subcarrierHeading(subcarrierJ, "save"), 0, 1),
        panelTitle(`One more megabyte for ${uploadJPerMB ? "or from " : ""}a ship`, 0, 0.37),
      ],
    };
    return { data, layout };
  });
}

/** The limits that share a panel, since their prices have one unit. */
const LIMIT_PANELS = [
  { kinds: ["battery", "budget"], heading: "One more joule", xTitle: "Supply", amount: 1 },
  { kinds: ["storage"], heading: "One more megabyte of storage", xTitle: "Ship", amount: 8e6 },
  { kinds: ["constraint"], heading: "One more unit of a constraint", xTitle: "Constraint", amount: 1 },
];
const MOST_LIMITS = 12;

/** What the objective would gain from one more subcarrier, and from more of each limit that binds. */
function limitsFigure(problem: Problem, prices: Prices): Figure {
  const { subcarrierJ, subcarrierJByBand = [], limits = [] } = prices;
  const panels = LIMIT_PANELS.flatMap(({ kinds, heading, xTitle, amount }) => {
    const binding = limits.filter(({ kind, price }) => kinds.includes(kind) && price > 0);
    const shown = binding.sort((a, b) => b.price - a.price).slice(0, MOST_LIMITS);
    const names = shown.map(({ kind, name }) => (kind === "budget" ? "Energy budget" : name));
    const title = titleOfSome(heading, shown.length, binding.length, "limits");
    return shown.length > 0 ? { title, xTitle, names, gains: shown.map(({ price }) => amount * price) } : [];
  });
  const domainOf = (k: number): number[] =>
    panelDomain(panels.length - k, panels.length + 1, 0.42 / (panels.length + 1));
  const gainAxis = ({ unit }: Scale, k: number): Attributes =>
    axis(unit ? `Gain (${unit})` : "Gain", { domain: domainOf(k), anchor: axisName("x", k), rangemode: "nonnegative" });
  const bySlot = valueScale(problem, subcarrierJ);
  const showlegend = subcarrierJByBand.length > 1;
  const layout: Attributes = {
    height: 280 + 190 * panels.length,
    showlegend,
    ...(showlegend && { legend: { y: 1 + 0.14 / (panels.length + 1) } }),
    margin: { t: showlegend ? 60 : 32 },
    xaxis: slotAxis(problem),
    yaxis: gainAxis(bySlot, 0),
    annotations: [panelTitle(subcarrierHeading(subcarrierJ, "gain"), 0, 1)],
  };
  const bars = panels.map(({ title, xTitle, names, gains }, index) => {
    const [scale, k] = [valueScale(problem, gains), index + 1];
    layout[axisName("xaxis", k)] = nameAxis(xTitle, names, { anchor: axisName("y", k) });
    layout[axisName("yaxis", k)] = gainAxis(scale, k);
    layout.annotations.push(panelTitle(title, 0, domainOf(k)[1]));
    return {
      type: "bar",
      x: names.map(category),
      y: gains.map(scale.of),
      xaxis: axisName("x", k),
      yaxis: axisName("y", k),
      width: Math.min(0.8, 0.2 * names.length),
      marker: { color: COLORS.purple },
      showlegend: false,
      hovertemplate: `%{x}: %{y} ${scale.unit}<extra></extra>`,
    };
  });
  return { data: [...subcarrierTraces(problem, prices, bySlot), ...bars], layout };
}

function subcarrierHeading(prices: readonly number[], verb: string): string {
  return `One more subcarrier in a slot${largest(prices) === 0 ? ` would ${verb} nothing: there are enough` : ""}`;
}

function subcarrierTraces(
  problem: Problem,
  { subcarrierJ, subcarrierJByBand = [] }: Prices,
  scale: Scale,
): Attributes[] {
  return subcarrierJByBand.length > 1
    ? subcarrierJByBand.map((pricesJ, band) => bandCurve(problem, band, pricesJ, scale))
    : slotStack([{ name: "Saving", color: COLORS.green, y: subcarrierJ.map(scale.of) }], scale.unit);
}

function bandCurve(problem: Problem, band: number, pricesJ: readonly number[], scale: Scale): Attributes {
  return {
    type: "scatter",
    mode: "lines",
    name: `Band ${shortText(bandsOf(problem)[band].id)}`,
    y: pricesJ.map(scale.of),
    line: { color: seriesStyle(band).color, shape: "hvh", width: 1.5 },
    hovertemplate: `Slot %{x}: %{y} ${scale.unit}`,
  };
}
