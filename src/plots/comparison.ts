import { bestBound, compare, labelled, type Results } from "../analysis/compare";
import { totals } from "../analysis/totals";
import type { Result } from "../model/result";
import { isMaximised, objectiveOf, seeksPlainEnergy } from "../model/traffic";
import { boundLabel, measureOf } from "../text/objective";
import { category, rowAxis } from "./axes";
import { energyLayers, totalJ } from "./energy";
import type { Attributes, Figure, PlotOptions } from "./figure";
import { energyScale, largest, percent, type Scale, valueScale } from "./numbers";
import { type Layer, limitLine } from "./parts";
import { axis, COLORS, themed } from "./theme";

const WITHOUT_SCHEDULE: Record<string, string> = { infeasible: "proved infeasible", stuck: "stuck in step 2" };

/** What the bars measure. */
interface Bars {
  readonly label: string;
  readonly scale: Scale & { readonly title: string };
  /** By result. 0 where there is no schedule. */
  readonly values: readonly number[];
  readonly layers: readonly Layer[];
}

/**
 * Compares methods, with a bar for each one's energy, or for its value under another objective. It marks the best
 * proved bound, and how far each method is from it.
 *
 * @param results - Results for one problem: a list, or an object whose keys are the labels.
 * @param options - The title and the height. By default the plot chooses both.
 * @returns A figure for `show` or `saveFigure`.
 * @example
 * ```ts
 * const problem = await loadProblem("data/strait.yaml");
 * const direct = await solve(problem, { method: "cellular" });
 * const relayed = await solve(problem, { method: "three-step" });
 * await show(plots.comparison({ "Station alone": direct, "With relays": relayed }));
 * ```
 */
export function comparison(results: Results, options: PlotOptions = {}): Figure {
  const entries = labelled(results);
  const names = distinct(entries.map(([name]) => name));
  const all = entries.map(([, result]) => result);
  const { problem } = all[0];
  const sharesMeasure = all.every((result) => measureOf(result.problem).label === measureOf(problem).label);
  const { label, scale, values, layers } =
    sharesMeasure && !seeksPlainEnergy(problem) ? valueBars(all) : energyBars(all);
  const bound = largest(values) > 0 ? bestBound(results) : undefined;
  const data: Attributes[] = layers.map(({ name, color, y: x }) => {
    const hovertemplate = `%{y}: %{x} ${scale.unit}`;
    return { type: "bar", orientation: "h", name, x, y: names.map(category), marker: { color }, hovertemplate };
  });
  const withUnit = (value: number): string => `${scale.of(value)} ${scale.unit}`.trim().replace(" %", "%");
  if (bound !== undefined) {
    const x = scale.of(bound);
    data.push(limitLine(`${boundLabel(problem)}, ${withUnit(bound)}`, [x, x], [0, 1], { yaxis: "y2" }));
  }
  const unlike = compare(results).map(({ warning }) => warning !== undefined);
  const [side, sign] = isMaximised(objectiveOf(problem)) ? ["under", -1] : ["over", 1];
  const annotations = entries.map(([, { failure, status }], k) => {
    // An upper bound lies beyond the bars, and its line would cross their labels.
    const x = scale.of(sign < 0 ? Math.max(values[k], bound ?? 0) : values[k]);
    const excess = bound ? Math.max(sign * (values[k] / bound - 1), 0) : undefined;
    const distance = excess === undefined ? "" : excess < 1e-6 ? ", at the bound" : `, ${percent(excess)} ${side}`;
    const text = failure
      ? (WITHOUT_SCHEDULE[status] ?? "no schedule found")
      : `${withUnit(values[k])}${distance}${unlike[k] ? "<br>not like for like" : ""}`;
    const font = { color: failure ? COLORS.vermillion : COLORS.ink };
    return { x, y: k, text, font, xanchor: "left", xshift: 5, showarrow: false };
  });
  const layout = {
    height: 130 + 38 * entries.length,
    barmode: "stack",
    bargap: 0.35,
    xaxis: axis(scale.title, { range: [0, 1.36 * scale.of(largest([...values, bound ?? 0]))! || 1], showgrid: false }),
    yaxis: rowAxis("", names, { ticks: "", ticklabelstandoff: 6 }),
    ...(bound !== undefined && { yaxis2: { overlaying: "y", range: [0, 1], visible: false } }),
    annotations,
  };
  return themed(`${label} by method`, { data, layout }, options);
}

function energyBars(results: readonly Result[]): Bars {
  const rows = results.map((result) => (result.failure ? { stationEnergyJ: 0, relayEnergyJ: 0 } : totals(result)));
  const values = rows.map(totalJ);
  const scale = energyScale(values);
  return {
    label: "Energy",
    scale: { ...scale, title: `Energy (${scale.unit})` },
    values,
    layers: energyLayers(rows, scale),
  };
}

function valueBars(results: readonly Result[]): Bars {
  const { label } = measureOf(results[0].problem);
  const values = results.map(({ value = 0 }) => value);
  const scale = valueScale(results[0].problem, values);
  return { label, scale, values, layers: [{ name: label, color: COLORS.blue, y: values.map(scale.of) }] };
}

/** Two results of one method would otherwise share a bar. */
function distinct(names: string[]): string[] {
  return names.map((name, k) => {
    const earlier = names.slice(0, k).filter((other) => other === name).length;
    return earlier === 0 ? name : `${name} (${earlier + 1})`;
  });
}
