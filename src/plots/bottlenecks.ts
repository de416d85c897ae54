import { ratesByShip } from "../analysis/rates";
import type { Problem, Ship } from "../model/problem";
import type { Diagnosis, Result, Shortfall } from "../model/result";
import { allNodes } from "../model/roles";
import { isMaximised, messagesOf, objectiveOf, ownerOf } from "../model/traffic";
import { someIds } from "../text/wording";
import { category, rowAxis, rowsHeightPx, slotAxis } from "./axes";
import type { Attributes, Figure, PlotOptions } from "./figure";
import { plotOf } from "./message";
import { lifeBars } from "./message-lives";
import { dataScale, largest, percent } from "./numbers";
import { panelTitle } from "./parts";
import { shipSlotHeatmap } from "./rates";
import { plotText, shortText } from "./text";
import { axis, COLORS, ROLE, translucent } from "./theme";

/**
 * Shows why a demand was not met. For `joint` and `exact`, it marks the ships, slots and radios that limit what can be
 * served, over the stations' coverage. For other methods, it shows what each ship lacks.
 *
 * @param result - A result that has no schedule.
 * @param options - The title and the height. By default the plot chooses both.
 * @returns A figure for `show` or `saveFigure`.
 * @example
 * ```ts
 * const problem = editProblem(await loadProblem("data/datasets/rates"), { demandBits: 1e10 });
 * await show(plots.bottlenecks(await solve(problem)));
 * ```
 */
export function bottlenecks(result: Result, options: PlotOptions = {}): Figure {
  const diagnosis = result?.failure?.diagnosis;
  return plotOf(diagnosis ? `Bottlenecks: ${shareText(diagnosis)}` : "Demand not met", result, options, () => {
    const { problem, failure } = result;
    if (!failure && isMaximised(objectiveOf(problem)))
      return "This objective need not deliver everything. plots.prices shows what limits it, and plots.messageTimeline what is lost.";
    if (!failure) return `${result.method} meets every demand, so there is nothing to trace.`;
    if (diagnosis) return bindingFigure(problem, diagnosis);
    return failure.shortfalls.length > 0 ? shortfallFigure(problem, failure.shortfalls) : failure.message;
  });
}

function shareText({ servedShare, shareUpperBound, unreachableShips = [] }: Diagnosis): string {
  if (unreachableShips.length > 0) {
    const names = someIds(unreachableShips);
    return `${names} ${unreachableShips.length === 1 ? "is" : "are"} out of reach`;
  }
  if (shareUpperBound === 0) return "no data can reach some ships";
  // Rounded outwards, so that both ends stay true.
  const served = percent(Math.floor(1000 * servedShare) / 1000);
  const bound = percent(Math.ceil(1000 * shareUpperBound) / 1000);
  const range = served === bound ? served : shareUpperBound < 1 ? `${served} to ${bound}` : `at least ${served}`;
  return `all ships can get ${range} at once`;
}

function bindingFigure(
  problem: Problem,
  {
    bindingShips,
    bindingSlots,
    bindingBands = [],
    bindingRadios,
    unreachableShips,
    bindingMessages = [],
    bindingLimits = [],
  }: Diagnosis,
): Figure {
  const ids = problem.ships.map((ship) => ship.id);
  const coverage = {
    ...shipSlotHeatmap(problem, ratesByShip(problem), (ratesBps) => (largest(ratesBps) > 0 ? 1 : null)),
    name: "In reach of a station",
    colorscale: [0, 1].map((end) => [end, COLORS.pale]),
    ygap: ids.length <= 50 ? 3 : 0,
    showscale: false,
    hoverinfo: "skip",
  };
  const full = spansOf(bindingSlots);
  const busy = bindingRadios.flatMap(({ ship, slots }) => spansOf(slots).map((span) => ({ ship, ...span })));
  const blamed = new Set(bindingMessages);
  const messages = (problem.messages?.length ? messagesOf(problem) : []).filter(({ id }) => blamed.has(id));
  const spanBars = (spans: Span[]): Attributes => ({
    type: "bar",
    orientation: "h",
    base: spans.map((span) => span.first - 0.5),
    x: spans.map((span) => span.count),
    hovertext: spans.map(({ first, count }) =>
      count === 1 ? `Slot ${first}` : `Slots ${first} to ${first + count - 1}`,
    ),
    hoverinfo: "text+name",
  });
  const data = [
    coverage,
    // Plotly's legend cannot show a heatmap of one colour.
    {
      type: "bar",
      name: coverage.name,
      x: [null],
      y: [category(ids[0])],
      marker: { color: COLORS.pale },
      orientation: "h",
    },
    {
      ...spanBars(full),
      name: `Short of subcarriers${bindingBands.length > 0 ? `: ${shortText(bindingBands.map(({ band }) => band).join(", "))}` : ""}`,
      y: full.map(() => 0.5),
      width: 1,
      yaxis: "y2",
      marker: { color: translucent(COLORS.orange, 0.35) },
    },
    {
      ...spanBars(busy),
      name: "Radio is busy",
      y: busy.map((span) => category(span.ship)),
      width: 0.4,
      marker: { color: COLORS.blue },
    },
    {
      ...lifeBars(messages, messages.map(ownerOf)),
      name: "Message to blame",
      width: 0.15,
      marker: { color: ROLE.alert },
      hovertext: messages.map(({ id }) => shortText(id)),
      hoverinfo: "text+name",
    },
    {
      type: "scatter",
      mode: "markers",
      name: unreachableShips ? "Out of reach" : "Demand is too high",
      x: bindingShips.map(() => 0),
      y: bindingShips.map(category),
      xaxis: "x2",
      cliponaxis: false,
      marker: { symbol: "triangle-left", size: ids.length <= 30 ? 11 : 7, color: ROLE.alert },
      hoverinfo: "y+name",
    },
  ];
  const layout = {
    height: rowsHeightPx(ids.length),
    barmode: "overlay",
    ...(bindingLimits.length > 0 && {
      annotations: [panelTitle(`Limits to blame: ${plotText(someIds(limitNames(problem, bindingLimits)))}`, 0, 1)],
      margin: { t: 76 },
      legend: { y: 1 + 24 / (rowsHeightPx(ids.length) - 150) },
    }),
    xaxis: slotAxis(problem, { domain: [0, 0.97] }),
    yaxis: rowAxis("Ship", ids),
    xaxis2: { domain: [0.97, 1], range: [-1, 1], visible: false, fixedrange: true },
    yaxis2: { overlaying: "y", range: [0, 1], visible: false },
  };
  return { data: data.filter((trace: Attributes) => trace.y.length > 0), layout };
}

/** A diagnosis names a node's battery and its storage by the node's id alone. */
function limitNames(problem: Problem, names: readonly string[]): string[] {
  const nodes = new Map(allNodes(problem).map((node) => [node.id, node]));
  return [...new Set(names)].map((name) => {
    const { battery, storageBits }: Partial<Ship> = (nodes.get(name) as Ship) ?? {};
    const kinds = [...(battery ? ["battery"] : []), ...(storageBits === undefined ? [] : ["storage"])];
    if (kinds.length > 0) return `${name}'s ${kinds.join(" or ")}`;
    return name === "energyBudgetJ" ? "the energy budget" : name;
  });
}

interface Span {
  readonly first: number;
  count: number;
}

function spansOf(slots: readonly number[]): Span[] {
  const spans: Span[] = [];
  for (const slot of [...slots].sort((a, b) => a - b)) {
    const last = spans.at(-1);
    if (last && last.first + last.count === slot) last.count++;
    else spans.push({ first: slot, count: 1 });
  }
  return spans;
}

function shortfallFigure(problem: Problem, shortfalls: readonly Shortfall[]): Figure {
  const ships = new Map(problem.ships.map((ship) => [ship.id, ship]));
  const sizes = new Map<unknown, number>(messagesOf(problem).map(({ id, bits }) => [id, bits]));
  const dueBits = ({ ship, direction, message }: Shortfall): number =>
    sizes.get(message) ?? ships.get(ship)?.[direction === "up" ? "uploadBits" : "demandBits"] ?? 0;
  const ids = shortfalls.map(
    ({ ship, direction, message }) => message ?? (direction === "up" ? `${ship}, upload` : ship),
  );
  const scale = dataScale(shortfalls.map(dueBits));
  const bars = (name: string, color: string, bits: (shortfall: Shortfall) => number): Attributes => {
    const [x, y] = [shortfalls.map((shortfall) => scale.of(bits(shortfall))), ids.map(category)];
    return { type: "bar", orientation: "h", name, x, y, marker: { color }, hovertemplate: `%{y}: %{x} ${scale.unit}` };
  };
  const data = [
    bars("Served", COLORS.pale, (shortfall) => Math.max(dueBits(shortfall) - shortfall.missingBits, 0)),
    bars("Missing", ROLE.alert, ({ missingBits }) => missingBits),
  ];
  const axes = {
    xaxis: axis(`Demand (${scale.unit})`),
    yaxis: rowAxis(shortfalls[0].message ? "Message" : "Ship", ids),
  };
  return { data, layout: { height: rowsHeightPx(ids.length), barmode: "stack", bargap: 0.35, ...axes } };
}
