import { resolve } from "node:path";
import { keyPathText } from "../../files/document";
import type { TrackReading } from "../../tracks/options";
import { withOrigin } from "./read-scenario";
import type { ChannelModel } from "../../propagation/propagation";
import { type Position, type Quantity, type Scenario, type WrittenModem } from "./scenario";

export interface TrackScenarioOptions extends TrackReading {
  readonly station: Position;
  /** Default: the first fix in range of the station. */
  readonly start?: string | Date;
  /** Default: the last. */
  readonly end?: string | Date;
  readonly slot?: Quantity;
  readonly subcarriers?: number;
  /** Of each ship. */
  readonly demand?: Quantity;
  /** Default: `round-earth`. */
  readonly model?: ChannelModel;
  /** Default: Shannon's rate, with a warning where no real modem would reach it. */
  readonly modem?: WrittenModem;
  /** `"none"`, or the height of what stands on the land. */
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

/** The scenario for a track file and one station, with all else left to the defaults. Change it as you like. */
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
