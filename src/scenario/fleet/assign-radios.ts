import { isoTime } from "../../files/dates";
import type { KeyPath } from "../../files/document";
import { surfaceOf } from "../../geo/plane";
import { didYouMean } from "../../text/suggest";
import { prolonged } from "../../tracks/route";
import { DEFAULT_MAX_GAP_SECONDS } from "../../tracks/track";
import type { Settings } from "../definition/schema";
import type { Spectrum } from "../voyage/bands";
import { energyAccountOf } from "../voyage/battery";
import { DEFAULT_SHIP, terminalOf } from "../voyage/equipment";
import { satelliteIds } from "../voyage/satellites";
import { firstSlotFrom, lastSlotBy, secondsUntil, slotTimeMs, type Timeline } from "../voyage/timeline";
import type { VoyageShip, VoyageStation } from "../voyage/voyage";
import { layerFinder, type Layer, type Member } from "./member";

const DEFAULT_BUOY = { ...DEFAULT_SHIP, height: 3 };
/** A ship on an endless lane is there this long before and after the time planned, since a replay may delay it. */
const SPARE_MS = 6 * 3_600_000;

/** A ship whose demand and upload are still open, unless it has its own. */
export type FittedShip = Omit<VoyageShip, "demandBits"> & { readonly demandBits?: number };

/** Gives each member of the fleet its radio, buffer and times. */
export function assignRadios(
  settings: Settings,
  members: readonly Member[],
  timeline: Timeline,
  spectrum: Spectrum,
): FittedShip[] {
  const layersOf = layerFinder(settings);
  const [fromMs, untilMs] = [timeline.startMs - SPARE_MS, slotTimeMs(timeline, timeline.slots, 0) + SPARE_MS];

  return members.map((member) => {
    const { track, kind, altitudes, isEndless } = member;
    const layers = layersOf(member);
    const given = layers.reduce<Layer["settings"]>((stronger, layer) => ({ ...layer.settings, ...stronger }), {});
    const sourceOf = (key: string): KeyPath => layers.find((layer) => key in layer.settings)?.keyPath ?? [];

    // Only whole slots count: those that have ended by the deadline, or that start once the upload is ready.
    const deadlineSlot = given.deadline && lastSlotBy(timeline, secondsUntil(timeline, given.deadline));
    if (deadlineSlot !== undefined && deadlineSlot < 0) {
      const reason = `The deadline is before the first slot ends, at ${isoTime(slotTimeMs(timeline, 0, 1))}.`;
      settings.fail([...sourceOf("deadline"), "deadline"], reason);
    }
    const uploadSlot = given.uploadReady && firstSlotFrom(timeline, secondsUntil(timeline, given.uploadReady));
    if (uploadSlot !== undefined && uploadSlot >= timeline.slots) {
      const lastStart = isoTime(slotTimeMs(timeline, timeline.slots - 1, 0));
      settings.fail([...sourceOf("uploadReady"), "uploadReady"], `The last slot starts before that, at ${lastStart}.`);
    }
    const defaults = { ...(kind === "buoy" ? DEFAULT_BUOY : DEFAULT_SHIP), name: track.name };
    return {
      ...terminalOf(settings, sourceOf("powerLevels"), track.id, { ...defaults, ...given }),
      ...energyAccountOf(given, timeline, track.lonDeg[0]),
      ...(given.storage !== undefined && { storageBits: given.storage }),
      kind,
      bands: spectrum.ofRelay(given.bands),
      track: isEndless ? prolonged(track, fromMs, untilMs, surfaceOf(settings)) : track,
      altitudes,
      maxGapSeconds: track.maxGapSeconds ?? DEFAULT_MAX_GAP_SECONDS,
      demandBits: kind ? 0 : given.demand,
      uploadBits: kind ? (given.upload ?? 0) : given.upload,
      initialBits: given.initial,
      deadlineSlot,
      uploadSlot,
    };
  });
}

/** Every id is used once, and every entry under `ships` has a track. */
export function checkIds(settings: Settings, members: readonly Member[], stations: readonly VoyageStation[]): void {
  const indexes = new Map<string, number>();
  settings.ships?.forEach(({ id }, index) => {
    if (indexes.has(id)) settings.fail(["ships", index, "id"], `There is already a ship "${id}".`);
    indexes.set(id, index);
  });
  const ids = new Set<string>();
  for (const { track, group, kind } of members) {
    const { id } = track;
    if (ids.has(id) || (kind && indexes.has(id))) {
      const keyPath = !kind && indexes.has(id) ? ["ships", indexes.get(id)!, "id"] : (group?.keyPath ?? ["tracks"]);
      const numbering = 'Generated ships are S1, S2 and so on, and a service numbers its ships after its "id".';
      settings.fail(keyPath, `The id "${id}" is used twice. ${numbering}`);
    }
    ids.add(id);
  }
  for (const [id, index] of indexes) {
    const reason = `"${id}" has no lane, timetable or position, and is none of the generated or recorded ships served.`;
    if (!ids.has(id)) settings.fail(["ships", index, "id"], reason + didYouMean(id, [...ids]));
  }
  const lists = { stations: stations.map(({ id }) => id), satellites: satelliteIds(settings) };
  for (const [list, listed] of Object.entries(lists)) {
    listed.forEach((id, index) => {
      if (ids.has(id)) settings.fail([list, index, "id"], `Another station or ship has the id "${id}".`);
      ids.add(id);
    });
  }
}
