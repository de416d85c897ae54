import { InputError } from "../../model/errors";
import type { Coverage } from "../../siting/coverage";
import type { Attributes, Figure, PlotOptions } from "../figure";
import { colorBar, SEQUENTIAL, themed } from "../theme";
import { chartOf } from "./chart";
import { landTrace } from "./land";
import { stationLayer } from "./layers";
import { withSectors } from "./sectors";

/**
 * Maps the rate from the stations over the water, with the land's shadows. Water with no link is white.
 *
 * @param source - What `coverage` gives.
 * @param options - The title and the height. By default the plot chooses both.
 * @returns A figure for `show` or `saveFigure`.
 * @example
 * ```ts
 * const grid = await coverage("data/strait.yaml", { cells: 40 });
 * await show(plots.coverage(grid));
 * ```
 */
export function coverage(source: Coverage, options: PlotOptions = {}): Figure {
  if (!source?.rateBps) throw new InputError("Expected what coverage() returns. Is an await missing?");
  const { box, latDeg, lonDeg, rateBps, coast } = source;
  const chart = chartOf(box, { plane: source.plane }, 0);
  const ratesMbps = rateBps.map((row) =>
    row.map((bps) => (bps > 0 ? Number((bps / 1e6).toPrecision(bps < 1e7 ? 2 : 3)) : null)),
  );
  const rates = {
    type: "heatmap",
    x: lonDeg.map((lon) => chart.pointOf(latDeg[0], lon)!.x),
    y: latDeg.map((lat) => chart.pointOf(lat, lonDeg[0])!.y),
    z: ratesMbps,
    zmin: 0,
    colorscale: SEQUENTIAL,
    colorbar: colorBar("Rate on one subcarrier (Mbit/s)"),
    hoverongaps: false,
    hovertemplate: "%{z} Mbit/s<extra></extra>",
  };
  const land = coast && landTrace(coast, box, (box.northDeg - box.southDeg) / chart.heightPx);
  const masts = source.stations.map((station) => ({ ...station, at: chart.pointOf(station.latDeg, station.lonDeg) }));
  // The plot shrinks to the grid, so that nothing beyond it looks like water with no link.
  const framed = (axis: Attributes): Attributes => ({ ...axis, showgrid: false, constrain: "domain" });
  const layout = {
    ...chart.layout,
    xaxis: { ...framed(chart.layout.xaxis), constraintoward: "right" },
    yaxis: framed(chart.layout.yaxis),
    plot_bgcolor: "#FFFFFF",
    annotations: [...(chart.layout.annotations ?? []), ...(land ? [land.credit] : [])],
    height: chart.heightPx + 100,
    showlegend: false,
  };
  const marked = { ...stationLayer(masts), textfont: { weight: "bold", shadow: "auto" } };
  return themed(
    "Coverage",
    { data: [rates, ...(land ? [land.trace] : []), marked], layout: withSectors(layout, masts) },
    options,
  );
}
