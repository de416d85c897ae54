import { noScheduleMessage } from "../analysis/used-links";
import type { Progress, Result } from "../model/result";
import { boundLabel } from "../text/objective";
import { logTicks } from "./axes";
import type { Attributes, Figure, PlotOptions } from "./figure";
import { plotOf } from "./message";
import { percent, rounded, valueScale } from "./numbers";
import { axis, COLORS } from "./theme";

const MOST_POINTS = 400;
/** A smaller gap is rounding error, and has no place on a log axis. */
const LEAST_GAP = 1e-7;

/**
 * Plots the best schedule and the proved bound over the time of a solve, and the gap between them. The optimum lies
 * between the two curves.
 *
 * @param result - A result of `joint` or `exact`.
 * @param options - The title and the height. By default the plot chooses both.
 * @returns A figure for `show` or `saveFigure`.
 * @example
 * ```ts
 * const problem = await loadProblem("data/strait.yaml");
 * const result = await solve(problem, { targetGap: 0.01 });
 * await show(plots.convergence(result));
 * ```
 */
export function convergence(result: Result, options: PlotOptions = {}): Figure {
  const ending =
    result?.status === "optimal" ? " to a proved optimum" : result?.gap ? ` to a gap of ${percent(result.gap)}` : "";
  return plotOf(`Convergence${ending}`, result, options, () => {
    if (result.failure) return noScheduleMessage(result);
    const points = thinned(result.convergence ?? []);
    if (points.length === 0) return `${result.method} records no progress. The methods "joint" and "exact" do.`;
    const { problem } = result;
    const scale = valueScale(problem, points.map((point) => valueOf(point) ?? boundOf(point)).filter(Number.isFinite));
    const values = points.map((point) => scale.of(valueOf(point)));
    // The first bound is zero or infinite, which would flatten all the rest.
    const bounds = points.map((point) => scale.of(boundOf(point)) || null);
    const gaps = points.map(({ gap = 0 }) => (gap > LEAST_GAP ? rounded(100 * gap, 3) : null));
    const data = [
      staircase(points, "Best schedule", values, scale.unit, { color: COLORS.blue }),
      staircase(points, boundLabel(problem), bounds, scale.unit, { color: COLORS.vermillion, dash: "dot" }),
    ];
    const xaxis = axis("Time (s)", { rangemode: "tozero", showgrid: false });
    const yaxis = axis(scale.title);
    if (gaps.every((gap) => gap === null)) return { data, layout: { xaxis, yaxis } };

    data.push({ ...staircase(points, "Gap", gaps, "%", { color: COLORS.ink }), yaxis: "y2", showlegend: false });
    const layout = {
      height: 460,
      xaxis: { ...xaxis, anchor: "y2" },
      yaxis: { ...yaxis, domain: [0.44, 1] },
      yaxis2: axis("Gap (%)", { domain: [0, 0.37], ...logTicks(gaps) }),
    };
    return { data, layout };
  });
}

function valueOf({ energyJ, value = energyJ }: Progress): number | undefined {
  return value;
}

function boundOf({ lowerBoundJ, bound = lowerBoundJ }: Progress): number {
  return bound;
}

/** Each value holds until the next, and has a marker where it changed. */
function staircase(points: Progress[], name: string, y: (number | null)[], unit: string, line: Attributes): Attributes {
  return {
    type: "scatter",
    mode: "lines+markers",
    name,
    x: points.map((point) => rounded(point.seconds, 4)),
    y,
    hovertext: points.map((point) => point.phase),
    hovertemplate: `%{y} ${unit} at %{x} s, %{hovertext}`,
    line: { shape: "hv", width: 2, ...line },
    marker: { size: y.map((value, k) => (value === y[k - 1] ? 0 : 5)), opacity: 1, line: { width: 0 } },
  };
}

/** Keeps the last point, and every one at which a better schedule was found. */
function thinned(points: readonly Progress[]): Progress[] {
  const stride = Math.ceil(points.length / MOST_POINTS);
  return points.filter(
    (point, k) => k % stride === 0 || k === points.length - 1 || valueOf(point) !== valueOf(points[k - 1]),
  );
}
