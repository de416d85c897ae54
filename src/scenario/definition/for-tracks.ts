import { resolve } from "node:path";
import { keyPathText } from "../../files/document";
import type { TrackReading } from "../../tracks/options";
import { withOrigin } from "./read-scenario";
import type { ChannelModel } from "../../propagation/propagation";
import { type Position, type Quantity, type Scenario, type WrittenModem } from "./scenario";

/** The station and the settings that `scenarioForTracks` puts into a scenario, and how to read the track file. */
export interface TrackScenarioOptions extends TrackReading {
  /** Where the shore station is, such as `[57.7356, 10.63]`. */
  readonly station: Position;
  /** The start of the plan. Default: the first fix in range of the station. */
  readonly start?: string | Date;
  /** The end of the plan. Default: the last fix in range. */
  readonly end?: string | Date;
  /** The length of a slot, such as `"1 min"`. Default: a round length from 30 s up that gives at most 300 slots. */
  readonly slot?: Quantity;
  /** N, the most links that can be in use in one slot. Default 10. */
  readonly subcarriers?: number;
  /**
   * The data for each ship, such as `"500 MB"`. Default: 40% of what it would get from an equal share of the
   * subcarriers.
   */
  readonly demand?: Quantity;
  /** The path-loss model. Default `round-earth`. */
  readonly model?: ChannelModel;
  /**
   * What turns a signal-to-noise ratio into a rate, such as `"nr"`. Default: Shannon's rate, with a warning where no
   * real modem would reach it.
   */
  readonly modem?: WrittenModem;
  /** The height of whatever stands on the land, or `"none"` to ignore the land. Default `"15 m"`. */
  readonly land?: Quantity;
}

/** Errors name the option that the user gave, not the key that it went to. */
const OPTION_OF_KEY: Record<string, string> = {
  "stations[0].position": "station",
  "time.start": "start",
  "time.end": "end",
  "time.slot": "slot",
  "radio.subcarriers": "subcarriers",
  "radio.modem": "modem",
  "demand.perShip": "demand",
  "channel.model": "model",
  "land.height": "land",
  "tracks.file": "",
};

/**
 * Makes the scenario that `loadProblem` would use for a track file and one station. Use it to change what the options
 * cannot, such as the ships' power. It does not read the file.
 *
 * @param path - The track file.
 * @param options - Only `station` is required. By default there are 10 subcarriers, the model is `round-earth`, and
 *   rates are Shannon's.
 * @returns A scenario for `buildProblem`.
 * @example
 * ```ts
 * const scenario = scenarioForTracks("data/tracks/generated-ais.csv", { station: [57.7356, 10.63], modem: "nr" });
 * const problem = await buildProblem({ ...scenario, shipDefaults: { power: "2 W" } });
 * ```
 */
export function scenarioForTracks(path: string, options: TrackScenarioOptions): Scenario {
  const { station, start, end, slot, subcarriers, demand, model, modem, land, ...reading } = options ?? {};
  const scenario: Scenario = {
    // A track file names no version, so its defaults can never change.
    format: "sealane-scenario/2",
    time: { start, end, slot },
    radio: { subcarriers, ...(modem !== undefined && { modem }) },
    // Ships in a harbour cross many lobes of the gain in a slot, so the middle of the slot would say little.
    channel: { model, rate: "slot-average" },
    land: land === undefined ? undefined : String(land).toLowerCase() === "none" ? "none" : { height: land },
    stations: [{ position: station }],
    demand,
    tracks: { ...reading, file: resolve(path) },
  };
  return withOrigin(scenario, (keyPath) => {
    const key = keyPathText(keyPath);
    return [path, OPTION_OF_KEY[key] ?? key].filter(Boolean).join(", ");
  });
}
