import { noScheduleMessage } from "../analysis/used-links";
import type { Result } from "../model/result";
import { category, nameAxis, slotAxis } from "./axes";
import type { Figure, PlotOptions } from "./figure";
import { plotOf } from "./message";
import { energyScale, largest } from "./numbers";
import { panelTitle, slotStack } from "./parts";
import { axis, COLORS } from "./theme";

/** What one more subcarrier in a slot would save, and what one more megabyte for a ship would cost. */
export function prices(result: Result, options: PlotOptions = {}): Figure {
  return plotOf("Prices", result, options, () => {
    if (result.failure) return noScheduleMessage(result);
    if (!result.prices) return `${result.method} gives no prices. The methods "joint" and "exact" do.`;
    const { subcarrierJ, demandJPerMB } = result.prices;
    const [bySlot, byShip] = [energyScale(subcarrierJ), energyScale(demandJPerMB)];
    const ids = result.problem.ships.map((ship) => ship.id);
    const data = [
      ...slotStack([{ name: "Saving", color: COLORS.green, y: subcarrierJ.map(bySlot.of) }], bySlot.unit),
      {
        type: "bar",
        name: "Cost",
        x: ids.map(category),
        y: demandJPerMB.map(byShip.of),
        xaxis: "x2",
        yaxis: "y2",
        marker: { color: COLORS.purple },
        hovertemplate: `%{x}: %{y} ${byShip.unit}/MB`,
      },
    ];
    const spare = largest(subcarrierJ) === 0;
    const layout = {
      height: 500,
      showlegend: false,
      margin: { t: 32 },
      xaxis: slotAxis(result.problem),
      yaxis: axis(`Saving (${bySlot.unit})`, { domain: [0.63, 1], rangemode: "nonnegative" }),
      xaxis2: nameAxis("Ship", ids, { anchor: "y2" }),
      yaxis2: axis(`Cost (${byShip.unit}/MB)`, { domain: [0, 0.37], anchor: "x2", rangemode: "nonnegative" }),
      annotations: [
        panelTitle(`One more subcarrier in a slot${spare ? " would save nothing: there are enough" : ""}`, 0, 1),
        panelTitle("One more megabyte for a ship", 0, 0.37),
      ],
    };
    return { data, layout };
  });
}
