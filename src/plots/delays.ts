import { labelled, type Results } from "../analysis/compare";
import { arrivalsOf, delayDistribution, delayedArrivals } from "../analysis/delivery";
import { noScheduleMessage, type Scheduled, sumOf } from "../analysis/used-links";
import { messagesOf } from "../model/traffic";
import type { Figure, PlotOptions } from "./figure";
import { messageFigure } from "./message";
import { largest, rounded, timeScale } from "./numbers";
import { labelText } from "./text";
import { axis, seriesStyle, themed } from "./theme";

const TITLE = "Distribution of the delay";

/**
 * The share of all data that arrives within each delay. A curve ends at the delivered share, so a method that drops its
 * slow messages does not look quick.
 *
 * @param results - One result, a list of them, or an object whose keys are their labels.
 * @param options - A title and a height. Default: the usual ones.
 * @returns A figure for `show` or `saveFigure`.
 * @example
 * ```ts
 * const problem = await loadProblem("data/solar-buoys.yaml");
 * const figure = plots.delays([await solve(problem, { targetGap: 0.02 }), await solve(problem, { method: "edf" })]);
 * ```
 */
export function delays(results: Scheduled | Results, options: PlotOptions = {}): Figure {
  const isOne = Array.isArray((results as Scheduled)?.schedule);
  const entries = labelled((isOne ? [results] : results) as Results);
  if (entries.every(([, { failure }]) => failure))
    return messageFigure(TITLE, noScheduleMessage(entries[0][1]), options);
  const curves = entries.map(([label = "", result]) => {
    const bits = sumOf(messagesOf(result.problem), (message) => message.bits);
    const steps = result.failure ? [] : delayDistribution(delayedArrivals(result.problem, arrivalsOf(result)));
    return { name: result.failure ? `${label} (no schedule)` : label, bits, steps };
  });
  const endSeconds = 1.1 * largest(curves.map(({ steps }) => steps.at(-1)?.delaySeconds ?? 0));
  if (endSeconds === 0) return messageFigure(TITLE, "No data arrives.", options);
  const scale = timeScale([endSeconds]);
  const data = curves.map(({ name, bits, steps }, k) => {
    const shares = [0, ...steps.map((step) => rounded((100 * step.bits) / bits, 4))];
    const { color, dash } = seriesStyle(k);
    return {
      type: "scatter",
      mode: "lines",
      name: labelText(name),
      x: [0, ...steps.map(({ delaySeconds }) => delaySeconds), endSeconds].map(scale.of),
      y: [...shares, shares.at(-1)],
      line: { color, dash, width: 2, shape: "hv" },
      hovertemplate: `%{y}% within %{x} ${scale.unit}`,
    };
  });
  const layout = {
    showlegend: !isOne,
    xaxis: axis(`Delay (${scale.unit})`, { range: [0, scale.of(endSeconds)] }),
    yaxis: axis("Data delivered (%)", { range: [0, 102] }),
  };
  return themed(TITLE, { data, layout }, options);
}
