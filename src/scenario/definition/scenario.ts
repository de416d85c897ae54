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

/**
 * A voyage as you write it, in a YAML or JSON file or as an object: where the stations and ships are, what radios they
 * have, and what data must move. `buildProblem` turns it into a problem. docs/scenario-keys.md gives every key and its
 * default.
 */
export interface Scenario {
  /**
   * The version, which sets the defaults of the channel model, the land and the modem. The latest is
   * `sealane-scenario/3`. Default: version 1.
   */
  format?: string;
  /** A label, which the explorer shows as its heading. */
  name?: string;
  /** Seeds whatever is drawn at random, such as generated ships, the spread of demands and the shadowing. Default 1. */
  seed?: number;
  /** On a `plane`, a position is `[x, y]`: lengths east and north. Default `earth`. */
  surface?: "earth" | "plane";
  /**
   * The span of the plan, and the length of a slot. By default the span runs from the first departure to the last
   * arrival.
   */
  time?: {
    /** The start of slot 0. */
    start?: string | Date;
    /** The end of the plan. Give this or `duration`. */
    end?: Moment;
    /** The length of the plan. */
    duration?: Quantity;
    /** The length of a slot. Default: a round length from 30 s up that gives at most 300 slots. */
    slot?: Quantity;
  };
  /** The spectrum and the modem. Default: 10 subcarriers of 2 MHz at 1.9 GHz. */
  radio?: Radio;
  /** Separate sets of subcarriers, which are taken not to interfere. Each takes what it leaves out from `radio`. */
  bands?: (Radio & {
    /** The name by which stations and ships choose it. */
    id: string | number;
  })[];
  /** How the loss of a path is computed. */
  channel?: {
    /**
     * The path-loss model, or a function of your own. Default `round-earth`, but `two-ray` in version 1 and on a plane.
     */
    model?: ChannelModel | PathLossModel;
    /**
     * Whether links end at the radio horizon. Default: true for `free-space`, `two-ray` and `three-ray` on the earth.
     */
    horizon?: boolean;
    /** The longest that a link can be, except to a satellite. Default: no limit. */
    range?: Quantity;
    /** For `three-ray`: the height of the evaporation duct. Default 35 m. */
    ductHeight?: Quantity;
    /** For `round-earth`: the significant wave height. Default 0 m. */
    waveHeight?: Quantity;
    /** For `round-earth`, `p1812` and aircraft. Default `horizontal`. */
    polarization?: "horizontal" | "vertical";
    /** For `p1812`: the loss is no greater for this percentage of an average year. Default 50. */
    timePercent?: Quantity;
    /** For `p1812`: ΔN, the fall of refractivity through the lowest kilometre, in N-units. */
    deltaN?: number;
    /** For `p1812`: N₀, the refractivity at sea level, in N-units. */
    n0?: number;
    /** With fading, each link has its ergodic rate, which is the mean over the fades. Default `none`. */
    fading?: "none" | "rayleigh" | "rician";
    /** For Rician fading: the power of the steady ray over that of the scattered ones. Default 10 dB. */
    ricianK?: Quantity;
    /** Seeded log-normal shadowing, which the scheduler knows. Default: none. */
    shadowing?: {
      /** Its standard deviation in dB. */
      sigma: Quantity;
      /** The distance over which it decorrelates. Default 1 km. */
      distance?: Quantity;
      /** The time over which it decorrelates. Default: no limit. */
      time?: Quantity;
    };
    /** The moment in a slot at which a link's rate is taken, or its average over the slot. Default `mid-slot`. */
    rate?: "mid-slot" | "slot-start" | "slot-end" | "slot-average";
  };
  /** The land's height, coast and terrain, or `"none"` to ignore it. By default it counts from version 2 on. */
  land?: LandInput;
  /** The shore stations. The list may be empty if there are satellites. */
  stations: (Station & {
    /** Where it stands. */
    position: Place;
    /** The height of its antenna. Default 100 m. */
    height?: Quantity;
    /** Whether `height` counts from the terrain, where there is any, or from the water. Default true. */
    onTerrain?: boolean;
  } & Sector)[];
  /** Stations in orbit. Each has a `longitude` or a `tle`. */
  satellites?: (Station & {
    /** The longitude of a geostationary satellite. */
    longitude?: Quantity;
    /** A TLE's lines, an OMM in JSON, or the name of a file that holds either. */
    tle?: string | string[] | object;
    /** It has no link with a ship that sees it lower than this. Default 10°. */
    minElevation?: Quantity;
    /** The gain of a ship's antenna towards it. Default 10 dBi. */
    shipGain?: Quantity;
  })[];
  /** `false` removes all links between ships. Default true. */
  relays?: boolean;
  /** The antenna, radio and deadline of every ship that does not give its own. */
  shipDefaults?: ShipSettings;
  /**
   * The data for each ship that has no demand of its own. Default: 40% of what it would get from an equal share of the
   * subcarriers, or none if there are uploads or messages.
   */
  demand?: AmountRule;
  /** Data for the shore, for ships without an upload of their own. */
  upload?: AmountRule;
  /** Data that is known beforehand: a list, or the name of a table with these columns. An end left out is the shore. */
  messages?:
    | string
    | {
        /** Its name in schedules. */
        id?: string | number;
        /** The ship that has it. Default: the shore. */
        from?: string | number;
        /** The ship that it is for. Default: the shore. */
        to?: string | number;
        /** How much data it is. */
        size: Quantity;
        /** When it can first be sent. Default: the start. */
        release?: Moment;
        /** When it must have arrived. Default: the end. */
        deadline?: Moment;
        /** What one of its bits counts in the throughput. Default 1. */
        weight?: number;
      }[];
  /** Each vessel, or each of `ships`, has a message `every` so often, which is due `life` later. */
  streams?: {
    /** Its messages are named after this. */
    id?: string | number;
    /** `down` to the ships, or `up` to the shore. */
    direction: "down" | "up";
    /** The size of each message. */
    size: Quantity;
    /** The time between a ship's messages, or its mean for `poisson` arrivals. */
    every: Quantity;
    /** The time from a message's release to its deadline. Default: it is due at the end. */
    life?: Quantity;
    /** What one of its bits counts in the throughput. Default 1. */
    weight?: number;
    /** The ids of the ships that have this stream. Default: every vessel. */
    ships?: string | number | (string | number)[];
    /** Whether its messages come at even intervals, or at random. Default `periodic`. */
    arrivals?: "periodic" | "poisson";
  }[];
  /** What a schedule is chosen for. Default `"energy"`. */
  objective?: Objective;
  /** The most weighted energy that all nodes together may spend. */
  energyBudget?: Quantity;
  /** The routes that ships sail. */
  lanes?: {
    /** The name by which ships choose it. */
    id: string | number;
    /** Its points in order, which are joined by the shortest way. */
    waypoints: Place[];
    /** If true, ships hold their course before the first waypoint and after the last. */
    endless?: boolean;
  }[];
  /**
   * Ships that are listed one by one. An entry with no lane, timetable or position sets up the generated or recorded
   * ship of that id.
   */
  ships?: (OwnSettings & Route)[];
  /** Relays on the water, which have no demand. */
  buoys?: (Relay &
    Route & {
      /** The height of its antenna. Default 3 m. */
      height?: Quantity;
    })[];
  /** Relays in the air, which have no demand. The energy of flight is not counted. */
  aircraft?: (Relay &
    Route<{
      /** Its height above the sea. */
      altitude?: Quantity;
    }> & {
      /** Its height above the sea. */
      altitude?: Quantity;
    })[];
  /** Regular services, each of which sends a ship along a lane every so often. */
  services?: (OwnSettings &
    OnLane & {
      /** The id of the lane. */
      lane: string | number;
      /** The time between departures. */
      every: Quantity;
      /** Its ships are numbered after this. Default: the lane's id. */
      id?: string | number;
      /** The first departure. Default: the start. */
      first?: Moment;
      /** How many ships depart. Default: as many as fit before the end. */
      ships?: number;
    })[];
  /** Ships that are generated at random, from the `seed`. */
  traffic?: OwnSettings & {
    /** How many there are. */
    ships: number;
    /** One speed, or a range to draw from. Default: 8 to 20 knots. */
    speed?: Quantity | Quantity[];
    /**
     * Each ship passes the station, or the middle of its lane, in the middle 60% of this time. Default: the span of the
     * plan.
     */
    period?: Quantity;
    /** The ids of the lanes that they sail. Default: all. */
    lanes?: (string | number)[];
    /** The width of a lane. Default 2 km. */
    laneWidth?: Quantity;
    /**
     * Off the lanes: the distance at which a ship passes the first station, or a range to draw from. Default: 4 to 50
     * km.
     */
    offshore?: Quantity | Quantity[];
    /** The direction from the station to that nearest point. Default 0°. */
    bearing?: Quantity;
    /** Two opposite corners of an area, in which ships start on straight courses. */
    area?: Place[];
    /** Their course, clockwise from north, or a range to draw from. Default: any. */
    course?: Quantity | Quantity[];
    /** What is drawn uniformly: the course's angle, or its sine. Default `angle`. */
    courseDraw?: "angle" | "sine";
  };
  /** Recorded ships, from a track file such as an AIS log. */
  tracks?: TrackReading & {
    /** The path of the file. In a scenario file, it is relative to that file. */
    file: string;
    /** Serve exactly these ships. */
    ids?: (string | number)[];
    /** Serve the ships that come this near a station. Default: the radio horizon. */
    range?: Quantity;
    /** The most ships to serve. Those that are in range longest are kept. Default 100. */
    maxShips?: number;
    /** Also serve ships that move under 500 m. Default false, unless fewer than two ships move. */
    moored?: boolean;
    /**
     * A ship is absent during a longer gap between its fixes. Default: 30 min, or three of its usual intervals up to 3
     * h.
     */
    maxGap?: Quantity;
  };
  /**
   * How the real voyage differs from this forecast, with the keys of `Uncertainty`. Replays and the environment use it,
   * and `solve` does not.
   */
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
