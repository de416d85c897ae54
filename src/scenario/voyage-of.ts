import type { Land } from "../geo/land";
import type { Orbit } from "../geo/orbit";
import type { Note } from "../model/notes";
import type { Settings } from "./definition/schema";
import { withDemands } from "./demand";
import { fleetOf, type Fleet } from "./fleet/fleet";
import type { Recording } from "./fleet/recorded";
import { withMessages } from "./messages/messages";
import { describeVoyage } from "./notes/describe";
import { interferenceWarnings } from "./notes/interference";
import { noEffectWarnings } from "./notes/no-effect";
import { spectrumWarnings } from "./notes/spectrum";
import { swingWarning } from "./notes/swing";
import { unlinkedWarnings } from "./notes/unlinked";
import { finished, type Steps } from "./steps";
import { energyAccountOf } from "./voyage/battery";
import { satellitesOf, staleTleWarnings } from "./voyage/satellites";
import { timeWarnings } from "./voyage/timeline";
import type { Voyage } from "./voyage/voyage";

/** What `loadSources` gives. It is plain data, which can be sent to a worker. */
export interface Sources {
  readonly recording?: Recording;
  /** By shore station: the height of the terrain under it. */
  readonly groundM?: readonly number[];
  readonly land?: Land;
  readonly landNotes?: readonly Note[];
  /** By satellite. */
  readonly orbits: readonly Orbit[];
}

/** The voyage of checked settings. It reads no file, and needs no Node module. */
export function voyageOf(
  settings: Settings,
  sources: Sources,
  fleet: Fleet = fleetOf(settings, sources.recording, sources.groundM),
): Voyage {
  return finished(voyageSteps(settings, sources, fleet));
}

/** As `voyageOf`, for a caller that pauses between slots. */
export function* voyageSteps(settings: Settings, sources: Sources, fleet: Fleet): Steps<Voyage> {
  const satellites = satellitesOf(settings, sources.orbits, fleet.voyage.startMs).map((satellite, index) => ({
    ...satellite,
    bands: fleet.spectrum.ofSatellites[index],
  }));
  const given = [...settings.stations, ...(settings.satellites ?? [])];
  const stations = [...fleet.voyage.stations, ...satellites].map((station, node) => ({
    ...station,
    ...energyAccountOf(given[node], fleet.voyage, station.lonDeg),
  }));
  const voyage = yield* withDemands(
    settings,
    withMessages(settings, { ...fleet.voyage, land: sources.land, stations }),
  );
  const notes = [
    ...describeVoyage(voyage),
    ...(sources.landNotes ?? []),
    ...voyage.notes,
    ...noEffectWarnings(settings, voyage, fleet.members),
    ...timeWarnings(settings, voyage),
    ...unlinkedWarnings(voyage),
    ...spectrumWarnings(voyage),
    ...interferenceWarnings(voyage),
    ...staleTleWarnings(settings, voyage),
    swingWarning(voyage) ?? [],
  ];
  return { ...voyage, notes: notes.flat() };
}
