import { ratesByShip } from "../../analysis/rates";
import { type Scheduled, type UsedLink, usedLinks } from "../../analysis/used-links";
import { InputError } from "../../model/errors";
import { nodeNumbers, type Problem } from "../../model/problem";
import type { Attributes, Figure, PlotOptions } from "../figure";
import { plotOf, withSchedule } from "../message";
import { largest } from "../numbers";
import { COLORS } from "../theme";
import { type Chart, chartOf } from "./chart";
import { movingLayers, movingParts, stationLayer, trackLayer } from "./layers";

export interface MapOptions extends PlotOptions {
  /** The slot shown first, and in images. Default: a busy one, with links of both kinds. */
  readonly slot?: number;
  /** `false` leaves out the time slider, as for print. */
  readonly slider?: boolean;
}

const MOST_FRAMES = 60;
const MOST_POSITIONS = 4000;
const CLEAR_LINK_PX = 60;
const NO_POSITIONS = "This problem has no positions. A map needs a problem made from a scenario or a track file.";

/** The tracks, with the ships and the active links of one slot, and a slider over time. */
export function map(source: Problem | Scheduled, options: MapOptions = {}): Figure {
  const scheduled = withSchedule(source);
  const { problem } = scheduled;
  const lack = (source as Scheduled).failure ? " (no schedule was found)" : "";
  const title = scheduled.schedule?.length > 0 ? "Tracks and active links" : `Tracks${lack}`;
  return plotOf(title, scheduled, options, () => {
    const links = usedLinks(scheduled);
    const chart = problem.geometry && chartOf(problem.geometry, problem.slots, whereLinksAre(problem, links));
    if (!chart) return NO_POSITIONS;
    const { slot: shown = busiestSlot(problem, chart, links), slider = problem.slots > 1 } = options;
    if (!(Number.isInteger(shown) && shown >= 0 && shown < problem.slots)) {
      throw new InputError(`must be a slot from 0 to ${problem.slots - 1}, but is ${shown}`, "slot");
    }
    const first = movingParts(problem, chart, shown, links);
    const everUsed = [links.some((link) => link.fromStation), links.some((link) => !link.fromStation), true];
    const moving = movingLayers(problem).map((layer, k) => {
      const marker = layer.marker && { marker: { ...layer.marker, ...first[k].marker } };
      return { ...layer, ...first[k], ...marker, showlegend: everUsed[k] };
    });
    const data = [trackLayer(problem, chart), ...moving, stationLayer(problem, chart)];
    const height = chart.heightPx + (slider ? 200 : 120);
    const layout = { ...chart.layout, height, showlegend: links.length > 0 };
    if (!slider) return { data, layout };
    const slots = frameSlots(problem, shown);
    const frames = slots.map((slot) => {
      return { name: String(slot), traces: [1, 2, 3], data: movingParts(problem, chart, slot, links) };
    });
    return { data, layout: { ...layout, sliders: [timeSlider(problem, slots, shown)] }, frames };
  });
}

/** Tracks can run far beyond radio reach. A ship counts while a station or a used link reaches it, or always if never. */
function whereLinksAre(problem: Problem, links: readonly UsedLink[]): (node: number, slot: number) => boolean {
  const numbers = nodeNumbers(problem);
  const reached = [...problem.stations.map((): number[] => []), ...ratesByShip(problem)];
  for (const { slot, from, to } of links) for (const id of [from, to]) reached[numbers.get(id)!][slot] = 1;
  const always = reached.map((row, node) => node < problem.stations.length || largest(row) === 0);
  return (node, slot) => always[node] || reached[node][slot] > 0;
}

/** The slot with most to see: links of both kinds, long enough to show. Without links, the middle one. */
function busiestSlot(problem: Problem, chart: Chart, links: readonly UsedLink[]): number {
  const numbers = nodeNumbers(problem);
  const ink = Array.from({ length: problem.slots }, () => ({ station: 1, relay: 1 }));
  for (const { slot, from, to, fromStation } of links) {
    const [a, b] = [from, to]
      .map((id) => chart.at(numbers.get(id)!, slot))
      .map((point) => point && chart.toPixels(point));
    if (a && b)
      ink[slot][fromStation ? "station" : "relay"] += Math.min(Math.hypot(a.x - b.x, a.y - b.y), CLEAR_LINK_PX);
  }
  const scores = ink.map(({ station, relay }) => station * relay);
  return scores.reduce((best, score, slot) => (score > scores[best] ? slot : best), problem.slots >> 1);
}

/** Evenly spaced slots that include the one shown, few enough to keep the figure small. */
function frameSlots({ slots, ships }: Problem, shown: number): number[] {
  const stride = Math.ceil(slots / Math.max(Math.min(MOST_FRAMES, MOST_POSITIONS / ships.length), 5));
  return Array.from({ length: slots }, (_, slot) => slot).filter((slot) => (slot - shown) % stride === 0);
}

function timeSlider({ geometry, slotSeconds }: Problem, slots: number[], shown: number): Attributes {
  const jump = { mode: "immediate", frame: { duration: 0, redraw: true }, transition: { duration: 0 } };
  const clock = (slot: number): string =>
    new Date(geometry!.startMs + 1000 * slot * slotSeconds).toISOString().slice(11, 16);
  return {
    active: slots.indexOf(shown),
    steps: slots.map((slot) => ({
      label: `${slot}, ${clock(slot)} UTC`,
      method: "animate",
      args: [[String(slot)], jump],
    })),
    currentvalue: { prefix: "Slot ", xanchor: "left", offset: 4, font: { size: 13, color: COLORS.ink } },
    // The steps' own labels would repeat the caption above them.
    font: { size: 1, color: "rgba(0,0,0,0)" },
    pad: { t: 34 },
    ticklen: 0,
    minorticklen: 0,
    bgcolor: COLORS.pale,
    bordercolor: COLORS.grey,
  };
}
