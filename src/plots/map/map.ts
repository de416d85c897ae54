import { type Scheduled, usedLinks } from "../../analysis/used-links";
import { InputError } from "../../model/errors";
import { sectorOf } from "../../model/geometry";
import type { Problem } from "../../model/problem";
import type { Attributes, Figure, PlotOptions } from "../figure";
import { plotOf, withSchedule } from "../message";
import { COLORS } from "../theme";
import { fleetLayers } from "./fleet";
import { linkLayers, stationLayer, trackLayer } from "./layers";
import { type Scene, sceneOf } from "./scene";
import { withSectors } from "./sectors";

/** The options of `plots.map`. */
export interface MapOptions extends PlotOptions {
  /** The slot shown first, and in images. Default: a busy one, with links of both kinds. */
  readonly slot?: number;
  /** `false` leaves out the time slider, as for print. Default: true, if there are several slots. */
  readonly slider?: boolean;
}

const MOST_FRAMES = 60;
const MOST_POSITIONS = 4000;
const CLEAR_LINK_PX = 60;
const NO_POSITIONS = "This problem has no positions. A map needs a problem made from a scenario or a track file.";

/**
 * Maps the land and the tracks, with the ships and the links in use in one slot. A slider moves through time. The
 * problem must have positions.
 *
 * @param source - A result, or a problem for its tracks alone.
 * @param options - The title, the height, and the `slot` to show first, by default a busy one. `slider: false` leaves
 *   out the slider.
 * @returns A figure for `show` or `saveFigure`.
 * @example
 * ```ts
 * const problem = await loadProblem("data/strait.yaml");
 * const result = await solve(problem, { method: "three-step" });
 * await show(plots.map(result, { slot: 30 }));
 * ```
 */
export function map(source: Problem | Scheduled, options: MapOptions = {}): Figure {
  const scheduled = withSchedule(source);
  const { problem } = scheduled;
  const lack = (source as Scheduled).failure ? " (no schedule was found)" : "";
  const title = scheduled.schedule?.length > 0 ? "Tracks and active links" : `Tracks${lack}`;
  return plotOf(title, scheduled, options, () => {
    const links = usedLinks(scheduled);
    const scene = sceneOf(problem, links);
    if (!scene) return NO_POSITIONS;
    const { slot: shown = busiestSlot(scene), slider = problem.slots > 1 } = options;
    if (!(Number.isInteger(shown) && shown >= 0 && shown < problem.slots)) {
      throw new InputError(`must be a slot from 0 to ${problem.slots - 1}, but is ${shown}`, "slot");
    }
    const layers = [...linkLayers(scene), ...fleetLayers(scene)];
    const moving = layers.map(({ look, inSlot }) => {
      const part = inSlot(shown);
      return { ...look, ...part, ...(look.marker && { marker: { ...look.marker, ...part.marker } }) };
    });
    const masts = problem.stations.map((station, node) => ({
      ...station,
      at: scene.at(node, 0),
      sector: sectorOf(problem.geometry, station.id),
    }));
    const data = [trackLayer(scene), ...moving, stationLayer(masts.filter(({ kind }) => kind !== "satellite"))];
    const height = scene.chart.heightPx + (slider ? 200 : 120);
    const showlegend = links.length > 0 || problem.ships.some(({ kind }) => kind !== undefined);
    const layout = { ...withSectors(scene.chart.layout, masts), height, showlegend };
    if (!slider) return { data, layout };
    const slots = frameSlots(problem, shown);
    const frames = slots.map((slot) => {
      return {
        name: String(slot),
        traces: layers.map((_, k) => k + 1),
        data: layers.map(({ inSlot }) => inSlot(slot)),
      };
    });
    return { data, layout: { ...layout, sliders: [timeSlider(problem, slots, shown)] }, frames };
  });
}

/** The slot with most to see: links of each kind, long enough to show. Without links, the middle one. */
function busiestSlot({ problem, linksIn, onPage }: Scene): number {
  const scores = Array.from({ length: problem.slots }, (_, slot) => {
    const ink = { downlink: 1, uplink: 1, relay: 1, satellite: 1 };
    for (const { kind, ends } of linksIn(slot)) {
      const [a, b] = ends.map((node) => onPage(node, slot));
      if (kind === "satellite") ink.satellite += CLEAR_LINK_PX;
      else if (a && b) ink[kind] += Math.min(Math.hypot(a.x - b.x, a.y - b.y), CLEAR_LINK_PX);
    }
    return ink.downlink * ink.uplink * ink.relay * ink.satellite;
  });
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
