import { checkProblemSize } from "../../model/limits";
import { note } from "../../model/notes";
import { subcarriersIn } from "../../model/problem";
import { FOR_EVER_MS } from "../../tracks/route";
import type { Settings } from "../definition/schema";
import { checkedLinkEstimate, evenlyFrom } from "../links/size";
import { spectrumOf, type Spectrum } from "../voyage/bands";
import { channelOf, radioOf, stationsOf } from "../voyage/equipment";
import { givenEndOf, startOf, timelineOf } from "../voyage/timeline";
import type { Voyage } from "../voyage/voyage";
import { assignRadios, checkIds, type FittedShip } from "./assign-radios";
import { coverageOf } from "./coverage";
import { generatedShips } from "./generated";
import { laneFinder, type LaneFinder } from "./lanes";
import { listedRelays, listedShips } from "./listed";
import type { Member } from "./member";
import type { Recording } from "./recorded";
import { selectShips } from "./selection";
import { serviceShips } from "./services";

const DEFAULT_DURATION_MS = 4 * 3_600_000;
/** A larger fleet is first tried on this many of its ships, so that one too large is refused at once. */
const PILOT_SHIPS = 200;

/** A voyage whose demands and uploads are still open. */
export type OpenVoyage = Omit<Voyage, "ships"> & { readonly ships: readonly FittedShip[] };

export interface Fleet {
  /** It has no satellites or land yet. */
  readonly voyage: OpenVoyage;
  /** Where each of its ships came from. */
  readonly members: readonly Member[];
  readonly spectrum: Spectrum;
}

/** Settles the span of time, the ships, their tracks and their radios. `groundM` is the terrain under each station. */
export function fleetOf(settings: Settings, recording?: Recording, groundM?: readonly number[]): Fleet {
  const file = settings.placeOf([]).replace(/, line \d+$/, "");
  checkProblemSize({ stations: settings.stations.length }, settings.placeOf(["stations"]));
  const spectrum = spectrumOf(settings);
  const stations = stationsOf(settings, groundM).map((station, k) => ({ ...station, bands: spectrum.ofStations[k] }));
  const [radio, channel] = [radioOf(settings), channelOf(settings)];
  const findLane = laneFinder(settings);

  const startMs = recording?.startMs ?? startOf(settings);
  const listed = listedShips(settings, findLane, startMs);
  const endMs = recording?.endMs ?? givenEndOf(settings, startMs) ?? defaultEndOf(settings, listed, findLane, startMs);
  const timeline = timelineOf(settings, startMs, endMs);

  const shoreBands = spectrum.bands?.filter((_, band) => spectrum.ofStations.some((own) => own.includes(band)));
  const subcarriers = shoreBands ? subcarriersIn(shoreBands) : radio.subcarriers;
  const selection =
    recording && selectShips(settings, recording.tracks, coverageOf(settings, stations), timeline, subcarriers);
  const recorded = (selection?.tracks ?? []).map((track) => ({ track }));
  const known = [...listed, ...serviceShips(settings, findLane, startMs, endMs), ...recorded];
  const relays = listedRelays(settings, findLane, startMs);
  const generated = settings.traffic?.ships ?? 0;
  const fleetSize = known.length + generated;
  if (fleetSize + relays.length === 0 && !settings.ships?.length) {
    settings.fail([], 'There are no ships. Add "ships", "services", "traffic" or "tracks".');
  }
  checkProblemSize({ ships: fleetSize, slots: timeline.slots }, file);

  const { plane, relays: canRelay = true } = settings;
  const notes = selection ? [...recording.notes, note("fleet", selection.note)] : [];
  const setting = {
    ...timeline,
    plane,
    radio,
    bands: spectrum.bands,
    relays: canRelay,
    channel,
    stations,
    notes,
    file,
  };
  const generate = (count: number): Member[] => generatedShips(settings, findLane, timeline, count);
  if (fleetSize > PILOT_SHIPS) {
    const pilotShare = PILOT_SHIPS / fleetSize;
    const sample = evenlyFrom(known.length, Math.round(known.length * pilotShare)).map((k) => known[k]);
    const pilot = assignRadios(
      settings,
      [...sample, ...generate(Math.round(generated * pilotShare))],
      timeline,
      spectrum,
    );
    checkedLinkEstimate({ ...setting, ships: pilot.map((ship) => ({ ...ship, demandBits: 0 })) }, fleetSize);
  }
  const members = [...known, ...generate(generated), ...relays];
  checkIds(settings, members, stations);
  return { voyage: { ...setting, ships: assignRadios(settings, members, timeline, spectrum) }, members, spectrum };
}

/** When the last listed ship arrives, or the last ship of a service that says how many it has. */
function defaultEndOf(settings: Settings, listed: readonly Member[], findLane: LaneFinder, startMs: number): number {
  const usualEndMs = startMs + DEFAULT_DURATION_MS;
  const services = serviceShips(settings, findLane, startMs, usualEndMs);
  const lastMs = [...listed, ...services.filter(({ group }) => "ships" in group!.settings)]
    .map(({ track: { timeMs } }) => timeMs[timeMs.length - 1])
    .filter((timeMs) => timeMs < startMs + FOR_EVER_MS)
    .reduce((a, b) => Math.max(a, b), startMs + 1000 * (settings.traffic?.period ?? 0));
  return lastMs > startMs ? lastMs : usualEndMs;
}
