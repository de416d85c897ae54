import type { Objective } from "../../model/problem";
import type { TrackReading } from "../../tracks/options";
import type { LandInput } from "../land/settings";
import type { ChannelModel, PathLossModel } from "../../propagation/propagation";

/** The newest. Versions take the same keys, and differ in their defaults. */
export const SCENARIO_FORMAT = "sealane-scenario/3";
export const SCENARIO_FORMATS = ["sealane-scenario/1", "sealane-scenario/2", SCENARIO_FORMAT] as const;

/** A scenario that names no format is of version 1. */
export function scenarioVersion({
  format = SCENARIO_FORMATS[0],
}: {
  format?: (typeof SCENARIO_FORMATS)[number];
}): number {
  return SCENARIO_FORMATS.indexOf(format) + 1;
}

/** Text with a unit, such as `"1.9 GHz"`, or a number in SI units (dB for ratios, bits for data). */
export type Quantity = string | number;

/** A date and time, a clock time on the first day (`"08:30"`), or a time since the start (`"20 min"`). */
export type Moment = string | number | Date;

/** Latitude, then longitude, in degrees. As text, degrees and minutes are allowed: `"51°07'N, 1°20'E"`. */
export type Position = readonly number[] | { readonly lat: Quantity; readonly lon: Quantity } | string;

/**
 * What turns a signal-to-noise ratio into a rate: `"shannon"`, `"nr"`, `"nr-table-1"` or `"nr-table-2"`; a gap to
 * Shannon's rate, with a ceiling in bit/s/Hz; or a table of schemes, as rows or as the name of a file of them.
 */
export type WrittenModem =
  | string
  | { readonly gap?: Quantity; readonly maxEfficiency?: Quantity }
  | { readonly table: string | readonly { readonly snr: Quantity; readonly efficiency: Quantity }[] };

/** A `Position`, or on a plane the lengths x (east) and y (north). */
type Place = Position | readonly Quantity[] | { readonly x: Quantity; readonly y: Quantity };

/** A voyage as users write it, in a YAML or JSON file or as an object. docs/scenarios.md gives each default. */
export interface Scenario {
  format?: string;
  name?: string;
  /** Drives the traffic generator, the spread of demands and the shadowing. */
  seed?: number;
  surface?: "earth" | "plane";
  time?: { start?: string | Date; end?: Moment; duration?: Quantity; slot?: Quantity };
  radio?: Radio;
  /** Each takes what it leaves out from `radio`. */
  bands?: (Radio & { id: string | number })[];
  channel?: {
    model?: ChannelModel | PathLossModel;
    horizon?: boolean;
    /** No link is longer. */
    range?: Quantity;
    ductHeight?: Quantity;
    waveHeight?: Quantity;
    polarization?: "horizontal" | "vertical";
    timePercent?: Quantity;
    /** For `p1812`: ΔN, the fall of refractivity through the lowest kilometre, in N-units. */
    deltaN?: number;
    /** For `p1812`: N₀, the refractivity at sea level, in N-units. */
    n0?: number;
    fading?: "none" | "rayleigh" | "rician";
    ricianK?: Quantity;
    shadowing?: { sigma: Quantity; distance?: Quantity; time?: Quantity };
    rate?: "mid-slot" | "slot-start" | "slot-end" | "slot-average";
  };
  land?: LandInput;
  /** May be empty if there are satellites. */
  stations: (Station & { position: Place; height?: Quantity; onTerrain?: boolean } & Sector)[];
  /** Each has the `longitude` of a geostationary orbit, or a `tle`. */
  satellites?: (Station & {
    longitude?: Quantity;
    /** A TLE's lines, an OMM in JSON, or the name of a file that holds either. */
    tle?: string | string[] | object;
    minElevation?: Quantity;
    shipGain?: Quantity;
  })[];
  /** false: no links between ships. */
  relays?: boolean;
  /** Applies to every ship that does not say otherwise. */
  shipDefaults?: ShipSettings;
  /** For ships without a demand of their own. */
  demand?: AmountRule;
  /** Data for the shore, for ships without an upload of their own. */
  upload?: AmountRule;
  /** Data that is known beforehand: a list, or the name of a table with these columns. An end left out is the shore. */
  messages?:
    | string
    | {
        id?: string | number;
        from?: string | number;
        to?: string | number;
        size: Quantity;
        release?: Moment;
        deadline?: Moment;
        weight?: number;
      }[];
  /** Each vessel, or each of `ships`, has a message `every` so often, which is due `life` later. */
  streams?: {
    id?: string | number;
    direction: "down" | "up";
    size: Quantity;
    every: Quantity;
    life?: Quantity;
    weight?: number;
    ships?: string | number | (string | number)[];
    arrivals?: "periodic" | "poisson";
  }[];
  /** What a schedule is chosen for. Default `"energy"`. */
  objective?: Objective;
  /** The most weighted energy that all nodes together may spend. */
  energyBudget?: Quantity;
  lanes?: { id: string | number; waypoints: Place[]; endless?: boolean }[];
  /** With no lane, timetable or position, an entry sets up the generated or recorded ship of that id. */
  ships?: (OwnSettings & Route)[];
  buoys?: (Relay & Route & { height?: Quantity })[];
  aircraft?: (Relay & Route<{ altitude?: Quantity }> & { altitude?: Quantity })[];
  /** A ship on a lane every so often. */
  services?: (OwnSettings &
    OnLane & { lane: string | number; every: Quantity; id?: string | number; first?: Moment; ships?: number })[];
  traffic?: OwnSettings & {
    ships: number;
    speed?: Quantity | Quantity[];
    period?: Quantity;
    lanes?: (string | number)[];
    laneWidth?: Quantity;
    offshore?: Quantity | Quantity[];
    bearing?: Quantity;
    /** Two opposite corners. */
    area?: Place[];
    course?: Quantity | Quantity[];
    courseDraw?: "angle" | "sine";
  };
  tracks?: TrackReading & {
    file: string;
    ids?: (string | number)[];
    range?: Quantity;
    maxShips?: number;
    moored?: boolean;
    maxGap?: Quantity;
  };
  /** What `replay` plays a plan against. */
  uncertainty?: object;
}

// Aliases, because a notebook cell that copies a scenario cannot name an interface that is not exported.
type Radio = {
  frequency?: Quantity;
  /** In place of `frequency`. */
  wavelength?: Quantity;
  bandwidth?: Quantity;
  subcarriers?: number;
  margin?: Quantity;
  /** All of σ² + M: a power in one subcarrier, or a density such as `"-174 dBm/Hz"`. */
  noise?: Quantity;
  minRate?: Quantity;
  /** Default: `"nr"` from version 3 on, and `"shannon"` before. */
  modem?: WrittenModem;
};

/** With an `azimuth`, the antenna is a sector, and `gain` is the gain on its boresight. */
type Sector = {
  /** Where it points, clockwise from north. */
  azimuth?: Quantity;
  /** Between the two directions that are 3 dB down. Default 65°. */
  beamwidth?: Quantity;
  /** The most that any direction is down. Default 30 dB. */
  frontToBack?: Quantity;
};

/** A quantity alone stands for `perShip`. */
type AmountRule = Quantity | { perShip?: Quantity; load?: Quantity; fairShare?: Quantity; spread?: Quantity };

type Terminal = {
  gain?: Quantity;
  power?: Quantity;
  /** Each a power, a share of full power (`"25%"`) or a step down from it (`"-6 dB"`). */
  powerLevels?: string[];
  /** The share of the amplifier's power that is radiated, such as `"30%"`. Default 100%. */
  amplifierEfficiency?: Quantity;
  circuitPower?: Quantity;
  /** Drawn while a link to this node is in use. Default 0. */
  receivePower?: Quantity;
  noiseFigure?: Quantity;
  /** The ids of a station's bands, or of those that a ship relays in. */
  bands?: string | number | (string | number)[];
  /** Default: mains power. It starts full unless `initial` is given. `harvest` is a steady power, or sunshine. */
  battery?: {
    initial?: Quantity;
    capacity?: Quantity;
    harvest?: Quantity | { peak: Quantity; sunrise?: string; sunset?: string };
  };
  /** What one of its joules counts in the objective and the budget. Default 1. */
  energyWeight?: number;
};

type Station = Terminal & { id?: string | number; name?: string; receiveGain?: Quantity };
type Relay = Terminal & { storage?: Quantity; upload?: Quantity; uploadReady?: Moment };

type ShipSettings = Terminal & {
  height?: Quantity;
  /** The most that it holds of other ships' messages. Default: no limit. */
  storage?: Quantity;
  /** Data on board at the start. */
  initial?: Quantity;
  deadline?: Moment;
  /** When its data for the shore is ready. */
  uploadReady?: Moment;
};

type OwnSettings = ShipSettings & { demand?: Quantity; upload?: Quantity };

/** `offset` is to starboard of the lane. */
type OnLane = { reverse?: boolean; offset?: Quantity; speed?: Quantity };

/** A `lane`, a `timetable` or a fixed `position`. */
type Route<Stop = unknown> = OnLane & {
  id: string | number;
  name?: string;
  lane?: string | number;
  depart?: Moment;
  arrive?: Moment;
  timetable?: (Stop & { time: Moment; position: Place })[];
  /** Absent during a longer gap between two stops of the timetable. */
  maxGap?: Quantity;
  position?: Place;
};
