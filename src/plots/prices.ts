import { noScheduleMessage } from "../analysis/used-links";
import { bandsOf, hasDownloads, type Problem } from "../model/problem";
import type { Result } from "../model/result";
import { measureOf } from "../text/objective";
import { category, nameAxis, slotAxis } from "./axes";
import type { Attributes, Figure, PlotOptions } from "./figure";
import { plotOf } from "./message";
import { energyScale, largest, type Scale } from "./numbers";
import { panelTitle, slotStack } from "./parts";
import { shortText } from "./text";
import { axis, COLORS, seriesStyle } from "./theme";

/** What one more subcarrier in a slot would save, and what one more megabyte for a ship would cost. */
export function prices(result: Result, options: PlotOptions = {}): Figure {
  return plotOf("Prices", result, options, () => {
    if (result.failure) return noScheduleMessage(result);
    if (!result.prices) return `${result.method} gives no prices. The methods "joint" and "exact" do.`;
    const { problem } = result;
    if (problem.messages?.length || measureOf(problem).unit !== "J") {
      return "This plot shows prices in joules, for demands and uploads. The prices of this problem's limits are in the result's summary, and in result.prices.limits.";
    }
    const { subcarrierJ, subcarrierJByBand = [], demandJPerMB, uploadJPerMB } = result.prices;
    const [bySlot, byShip] = [energyScale(subcarrierJ), energyScale([...demandJPerMB, ...(uploadJPerMB ?? [])])];
    const ids = problem.ships.map((ship) => ship.id);
    const savings =
      subcarrierJByBand.length > 1
        ? subcarrierJByBand.map((pricesJ, band) => bandCurve(problem, band, pricesJ, bySlot))
        : slotStack([{ name: "Saving", color: COLORS.green, y: subcarrierJ.map(bySlot.of) }], bySlot.unit);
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
      ...savings,
      ...(uploadJPerMB && !hasDownloads(problem)
        ? []
        : [costs(uploadJPerMB ? "For the ship" : "Cost", COLORS.purple, demandJPerMB)]),
      ...(uploadJPerMB ? [costs("For the shore", COLORS.sky, uploadJPerMB)] : []),
    ];
    const showlegend = subcarrierJByBand.length > 1 || uploadJPerMB !== undefined;
    const spare = largest(subcarrierJ) === 0;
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
        panelTitle(`One more subcarrier in a slot${spare ? " would save nothing: there are enough" : ""}`, 0, 1),
        panelTitle(`One more megabyte for ${uploadJPerMB ? "or from " : ""}a ship`, 0, 0.37),
      ],
    };
    return { data, layout };
  });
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
