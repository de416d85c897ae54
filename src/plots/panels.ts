// A grid of small panels over the slots, one for each of some nodes.
import { InputError } from "../model/errors";
import type { Problem } from "../model/problem";
import { didYouMean } from "../text/suggest";
import { slotAxis } from "./axes";
import type { Attributes, Figure } from "./figure";
import { arrangePanels, axisName, panelTitle, withOneLegend } from "./parts";
import { shortText } from "./text";
import { axis, translucent } from "./theme";

/** Without a choice of the user's, a grid has no more. */
export const MOST_PANELS = 12;

export interface NodePanel {
  readonly id: string;
  /** The highest value that it must show. */
  readonly top: number;
  readonly traces: readonly Attributes[];
}

export function nodePanels(problem: Problem, panels: readonly NodePanel[], yTitle: string): Figure {
  const columns = panels.length <= 3 ? panels.length : Math.min(Math.ceil(Math.sqrt(panels.length)), 4);
  const rows = Math.ceil(panels.length / columns);
  const layout: Attributes = {
    height: 190 + 110 * rows,
    margin: { t: 56 },
    legend: { y: 1 + 0.2 / rows },
    annotations: [],
  };
  const data = panels.flatMap(({ id, top, traces }, k) => {
    const [xaxis, yaxis] = [axisName("x", k), axisName("y", k)];
    layout[axisName("xaxis", k)] = slotAxis(problem, {
      anchor: yaxis,
      tickangle: 0,
      ...(problem.slots > 8 && { tickmode: "auto", nticks: 6 }),
    });
    layout[axisName("yaxis", k)] = axis("", { anchor: xaxis, range: [0, 1.1 * top || 1], nticks: 4 });
    layout.annotations.push(panelTitle(shortText(id), 0, 1));
    return traces.map((trace) => ({ ...trace, xaxis, yaxis }));
  });
  arrangePanels(layout, { count: panels.length, columns, xTitle: layout.xaxis.title.text, yTitle }, 0.07);
  return { data: withOneLegend(data), layout };
}

/** A level over time, filled down to zero. `points` are Plotly's attributes for its x and y. */
export function levelCurve(name: string, color: string, points: Attributes, unit: string): Attributes {
  return {
    type: "scatter",
    mode: "lines",
    name,
    legendgroup: name,
    ...points,
    line: { color, width: 2 },
    fill: "tozeroy",
    fillcolor: translucent(color, 0.12),
    hovertemplate: `%{y} ${unit}<extra></extra>`,
  };
}

/** The items that an option names by id, in its order. `noun` says what they must be. */
export function chosen<Item extends { id: string }>(
  items: readonly Item[],
  ids: readonly string[],
  noun: string,
  option: string,
): Item[] {
  if (!Array.isArray(ids)) throw new InputError("must be a list of ids", option);
  const byId = new Map(items.map((item) => [item.id, item]));
  return ids.map((id) => {
    if (byId.has(id)) return byId.get(id)!;
    throw new InputError(`"${id}" is no ${noun} of this problem.${didYouMean(String(id), [...byId.keys()])}`, option);
  });
}

/** Such as "Batteries, for 12 of 40 nodes". */
export function titleOfSome(title: string, shown: number, all: number, nouns: string): string {
  return shown < all ? `${title}, for ${shown} of ${all} ${nouns}` : title;
}
