import { resolve } from "node:path";
import type { TrackReading } from "../../tracks/options";
import type { Position, Scenario } from "./scenario";

export interface TrackScenarioOptions extends TrackReading {
  readonly station: Position;
  /** Default: the first fix near the station. */
  readonly start?: string | Date;
  /** Default: the last. */
  readonly end?: string | Date;
}

/** The scenario for a track file and one station, with all else left to the defaults. Change it as you like. */
export function scenarioForTracks(path: string, options: TrackScenarioOptions): Scenario {
  const { station, start, end, ...reading } = options;
  return {
    time: { start, end },
    // Ships in a harbour cross many two-ray lobes in a slot, so the middle of the slot would say little.
    channel: { rate: "slot-average" },
    stations: [{ position: station }],
    tracks: { ...reading, file: resolve(path) },
  };
}
