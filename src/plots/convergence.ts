import { noScheduleMessage } from "../analysis/used-links";
import type { Progress, Result } from "../model/result";
import { logTicks } from "./axes";
import type { Attributes, Figure, PlotOptions } from "./figure";
import { plotOf } from "./message";
import { energyScale, rounded } from "./numbers";
import { axis, COLORS } from "./theme";

const MOST_POINTS = 400;

/** The best schedule and the lower bound closing in on the optimum, and the gap between them. */
export function convergence(result: Result, options: PlotOptions = {}): Figure {
  return plotOf("Convergence", result, options, () => {
    if (result.failure) return noScheduleMessage(result);
    const points = thinned(result.convergence ?? []);
    if (points.length === 0) return `${result.method} records no progress. The methods "joint" and "exact" do.`;
    const scale = energyScale(points.map((point) => point.energyJ ?? point.lowerBoundJ).filter(Number.isFinite));
    const x = points.map((point) => rounded(point.seconds, 4));
    const curve = (
      name: string,
      y: (number | null)[],
      color: string,
      unit: string,
      extra: Attributes = {},
    ): Attributes => ({
      type: "scatter",
      mode: "lines+markers",
      name,
      x,
      y,
      hovertext: points.map((point) => point.phase),
      hovertemplate: `%{y} ${unit} at %{x} s, %{hovertext}`,
      line: { shape: "hv", color, width: 2 },
      marker: { size: y.map((value, k) => (value === y[k - 1] ? 0 : 5)), opacity: 1, line: { width: 0 } },
      ...extra,
    });
    // The first bound is zero, which would flatten all the rest.
    const bounds = points.map((point) => scale.of(point.lowerBoundJ) || null);
    const gaps = points.map(({ gap }) => (gap !== undefined && gap > 1e-9 ? rounded(100 * gap, 3) : null));
    const data = [
      curve(
        "Best schedule",
        points.map((point) => scale.of(point.energyJ)),
        COLORS.blue,
        scale.unit,
      ),
      curve("Lower bound", bounds, COLORS.vermillion, scale.unit),
      curve("Gap", gaps, COLORS.ink, "%", { yaxis: "y2", showlegend: false }),
    ];
    data[1].line.dash = "dot";
    const layout = {
      height: 460,
      xaxis: axis("Time (s)", { anchor: "y2", rangemode: "tozero", showgrid: false }),
      yaxis: axis(`Energy (${scale.unit})`, { domain: [0.44, 1] }),
      yaxis2: axis("Gap (%)", { domain: [0, 0.37], ...logTicks(gaps) }),
    };
    return { data, layout };
  });
}

/** Keeps the last point, and every one at which a better schedule was found. */
function thinned(points: readonly Progress[]): Progress[] {
  const stride = Math.ceil(points.length / MOST_POINTS);
  return points.filter(
    (point, k) => k % stride === 0 || k === points.length - 1 || point.energyJ !== points[k - 1].energyJ,
  );
}
