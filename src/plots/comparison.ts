import { bestBoundJ, compare, labelled, type Results } from "../analysis/compare";
import { totals } from "../analysis/totals";
import { category, rowAxis } from "./axes";
import { energyLayers, totalJ } from "./energy";
import type { Attributes, Figure, PlotOptions } from "./figure";
import { energyScale, largest, percent } from "./numbers";
import { limitLine } from "./parts";
import { axis, COLORS, themed } from "./theme";

const WITHOUT_SCHEDULE: Record<string, string> = { infeasible: "proved infeasible", stuck: "stuck in step 2" };

/** The energy of each method, and how far it is above the best lower bound among them. */
export function comparison(results: Results, options: PlotOptions = {}): Figure {
  const entries = labelled(results);
  const names = distinct(entries.map(([name]) => name));
  const rows = entries.map(([, result]) => (result.failure ? { stationEnergyJ: 0, relayEnergyJ: 0 } : totals(result)));
  const scale = energyScale(rows.map(totalJ));
  const topJ = largest(rows.map(totalJ));
  const boundJ = topJ > 0 ? bestBoundJ(results) : undefined;
  const data: Attributes[] = energyLayers(rows, scale).map(({ name, color, y: x }) => {
    const hovertemplate = `%{y}: %{x} ${scale.unit}`;
    return { type: "bar", orientation: "h", name, x, y: names.map(category), marker: { color }, hovertemplate };
  });
  if (boundJ !== undefined) {
    const x = scale.of(boundJ);
    data.push(limitLine(`Lower bound, ${x} ${scale.unit}`, [x, x], [0, 1], { yaxis: "y2" }));
  }
  const unlike = compare(results).map(({ warning }) => warning !== undefined);
  const annotations = entries.map(([, { failure, status }], k) => {
    const x = scale.of(totalJ(rows[k]));
    const excess = boundJ ? Math.max(totalJ(rows[k]) / boundJ - 1, 0) : undefined;
    const over = excess === undefined ? "" : excess < 1e-6 ? ", at the bound" : `, ${percent(excess)} over`;
    const text = failure
      ? (WITHOUT_SCHEDULE[status] ?? "no schedule found")
      : `${x} ${scale.unit}${over}${unlike[k] ? "<br>not like for like" : ""}`;
    const font = { color: failure ? COLORS.vermillion : COLORS.ink };
    return { x, y: k, text, font, xanchor: "left", xshift: 5, showarrow: false };
  });
  const layout = {
    height: 130 + 38 * entries.length,
    barmode: "stack",
    bargap: 0.35,
    xaxis: axis(`Energy (${scale.unit})`, { range: [0, 1.36 * scale.of(topJ)! || 1], showgrid: false }),
    yaxis: rowAxis("", names, { ticks: "", ticklabelstandoff: 6 }),
    ...(boundJ !== undefined && { yaxis2: { overlaying: "y", range: [0, 1], visible: false } }),
    annotations,
  };
  return themed("Energy by method", { data, layout }, options);
}

/** Two results of one method would otherwise share a bar. */
function distinct(names: string[]): string[] {
  return names.map((name, k) => {
    const earlier = names.slice(0, k).filter((other) => other === name).length;
    return earlier === 0 ? name : `${name} (${earlier + 1})`;
  });
}
