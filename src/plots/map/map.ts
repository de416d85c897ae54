import { type SlotTotals, totalsBySlot } from "../../analysis/totals";
import { type Scheduled, usedLinks } from "../../analysis/used-links";
import { InputError } from "../../model/errors";
import type { Problem } from "../../model/problem";
import type { Attributes, Figure, PlotOptions } from "../figure";
import { plotOf, withSchedule } from "../message";
import { COLORS } from "../theme";
import { chartOf } from "./chart";
import { movingLayers, movingParts, stationLayer, trackLayer } from "./layers";

export interface MapOptions extends PlotOptions {
  /** The slot shown first, and in images. Default: a busy one, with links of both kinds. */
  readonly slot?: number;
  /** `false` leaves out the time slider, as for print. */
  readonly slider?: boolean;
}

const MOST_FRAMES = 60;
const MOST_POSITIONS = 4000;
const NO_POSITIONS = "This problem has no positions. A map needs a problem made from a scenario or a track file.";

/** The tracks, with the ships and the active links of one slot, and a slider over time. */
export function map(source: Problem | Scheduled, options: MapOptions = {}): Figure {
  const scheduled = withSchedule(source);
  const { problem } = scheduled;
  const lack = (source as Scheduled).failure ? " (no schedule was found)" : "";
  const title = scheduled.schedule?.length > 0 ? "Tracks and active links" : `Tracks${lack}`;
  return plotOf(title, scheduled, options, () => {
    const chart = problem.geometry && chartOf(problem.geometry, problem.slots);
    if (!chart) return NO_POSITIONS;
    const { slot: shown = busiestSlot(scheduled), slider = problem.slots > 1 } = options;
    if (!(Number.isInteger(shown) && shown >= 0 && shown < problem.slots)) {
      throw new InputError(`must be a slot from 0 to ${problem.slots - 1}, but is ${shown}`, "slot");
    }
    const links = usedLinks(scheduled);
    const first = movingParts(problem, chart, shown, links);
    const everUsed = [links.some((link) => link.fromStation), links.some((link) => !link.fromStation), true];
    const moving = movingLayers(problem).map((layer, k) => {
      const marker = layer.marker && { marker: { ...layer.marker, ...first[k].marker } };
      return { ...layer, ...first[k], ...marker, showlegend: everUsed[k] };
    });
    const data = [trackLayer(problem, chart), ...moving, stationLayer(problem, chart)];
    const height = chart.heightPx + (slider ? 200 : 120);
    const layout = { ...chart.layout, height };
    if (!slider) return { data, layout };
    const slots = frameSlots(problem, shown);
    const frames = slots.map((slot) => {
      return { name: String(slot), traces: [1, 2, 3], data: movingParts(problem, chart, slot, links) };
    });
    return { data, layout: { ...layout, sliders: [timeSlider(problem, slots, shown)] }, frames };
  });
}

function busiestSlot(scheduled: Scheduled): number {
  const middle = (scheduled.problem.slots - 1) / 2;
  const interest = ({ slot, stationLinks, relayLinks }: SlotTotals): number =>
    (stationLinks + 1) * (2 * relayLinks + 1) - Math.abs(slot - middle) / (2 * middle + 1);
  return totalsBySlot(scheduled).reduce((best, row) => (interest(row) > interest(best) ? row : best)).slot;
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
