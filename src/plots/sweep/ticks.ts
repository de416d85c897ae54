import { logTicks } from "../axes";
import type { Attributes } from "../figure";
import { labelText } from "../text";
import type { SweepAxis } from "./data";

/** The least distance between two ticks, as a share of the axis. */
const TICK_ROOM = 0.09;
/** Left to itself, Plotly gives a column-wide figure as few as two. */
const MOST_TICKS = 8;

/** The type and ticks of an axis that shows `values`. Ticks at the swept values read best, until two crowd each other. */
export function ticksOf({ steps, isCategorical, isLog, fromZero }: SweepAxis, values: readonly number[]): Attributes {
  const linear = { type: "linear", nticks: MOST_TICKS, rangemode: fromZero ? "tozero" : "normal" };
  if (!steps) return isLog ? logTicks(values) : linear;

  const tickvals = steps.map(({ at }) => at);
  const atSteps = { tickmode: "array", tickvals, ticktext: steps.map(({ text }) => labelText(text)) };
  // Plotly would hide a name that reaches past the plot.
  if (isCategorical) return { ...atSteps, range: [-0.5, steps.length - 0.5], ticklabeloverflow: "allow" };
  const asLog = isLog && tickvals.every((value) => value > 0);
  const places = tickvals.map((value) => (asLog ? Math.log(value) : value)).sort((a, b) => a - b);
  const leastGap = TICK_ROOM * (places[places.length - 1] - places[0]);
  const isSpread = places.every((place, k) => k === 0 || place - places[k - 1] >= leastGap);
  if (isSpread) return { type: asLog ? "log" : "linear", ...atSteps };
  return asLog ? logTicks([...tickvals, ...values]) : linear;
}
