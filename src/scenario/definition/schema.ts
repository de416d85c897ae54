import { z } from "zod";
import { checkSchema, type Document, type KeyPath } from "../../files/document";
import { about, alsoWritten } from "../../files/schema-notes";
import type { Position } from "../../geo/geodesy";
import { InputError } from "../../model/errors";
import { checkProblemSize } from "../../model/limits";
import { OBJECTIVES } from "../../model/problem";
import { trackReadingShape } from "../../tracks/options-schema";
import { CHANNEL_MODELS, type PathLossModel } from "../../propagation/propagation";
import { P1812_DELTA_N } from "../../propagation/validity";
import type { LandSettings } from "../land/settings";
import { SCENARIO_FORMAT, SCENARIO_FORMATS } from "./scenario";
import { message, stream } from "./messages";
import { modem } from "./modem";
import { height, placedNodes, satellite, service, shipDefaults } from "./node-schemas";
import * as value from "./values";
import { settings } from "./values";

const time = settings({
  start: about(
    value.dateTime,
    "The date and time at which the plan starts. A time without a zone is UTC.",
    "The first departure or fix, a TLE's day, or 2000-01-01",
  ),
  end: about(value.moment, "The moment at which the plan ends, in place of `duration`."),
  duration: about(
    value.duration,
    "How long the plan lasts. The last slot may run past its end.",
    "Until the last arrival or fix, or else 4 h",
  ),
  slot: about(
    value.duration,
    "The length of one slot, Δt.",
    "A round length from 30 s up that gives at most 300 slots",
  ),
});

const radio = settings({
  frequency: about(
    value.quantity("frequency", 1e6, 3e11, "from 1 MHz to 300 GHz"),
    "The carrier frequency.",
    "`1.9 GHz`",
  ),
  wavelength: about(
    value.quantity("length", 1e-3, 300, "from 1 mm to 300 m"),
    "The carrier's wavelength, in place of `frequency`.",
  ),
  bandwidth: about(
    value.quantity("frequency", 100, 1e10, "from 100 Hz to 10 GHz"),
    "The width of one subcarrier, which is all that one ship can use at a time.",
    "`2 MHz`",
  ),
  subcarriers: about(value.count, "The number of subcarriers, N. That many links can be in use in one slot.", "`10`"),
  margin: about(value.decibels, "How far interference lifts the noise.", "`13 dB`"),
  noise: about(
    value.noise,
    "Noise and interference together: a power in one subcarrier, such as `-110 dBm`, or a density, such as `-174 dBm/Hz`.",
    "Thermal noise, with the noise figure and `margin`",
  ),
  minRate: about(
    value.quantity("data rate", 0, 1e12, "from 0 to 1 Tbit/s"),
    "Links that are slower than this are left out.",
    "0.05 bit/s for each Hz",
  ),
  modem: about(
    modem,
    "The [modem](channel-models.md#modems), which turns a signal-to-noise ratio into a rate: a name, or the keys below.",
    "`nr` in version 3, and `shannon` before",
  ),
});

const channel = settings({
  model: about(
    z.union([value.choice(CHANNEL_MODELS), z.function().transform((model) => model as unknown as PathLossModel)]),
    "The [channel model](channel-models.md). In code, it may be a function of your own.",
    "`round-earth`, or `two-ray` in version 1 and on a plane",
  ),
  horizon: about(
    z.boolean(),
    "Whether links end at the radio horizon.",
    "True on the earth for `free-space`, `two-ray` and `three-ray`",
  ),
  range: about(
    value.quantity("length", 100, 2e7, "from 100 m to 20,000 km"),
    "No link is longer than this, except to a satellite.",
    "No limit",
  ),
  ductHeight: about(height, "For `three-ray`: the height of the duct.", "`35 m`"),
  waveHeight: about(
    value.quantity("length", 0, 30, "from 0 to 30 m"),
    "For `round-earth`: the height of the waves.",
    "`0 m`",
  ),
  polarization: about(
    value.choice(["horizontal", "vertical"]),
    "For `round-earth`, `p1812` and aircraft: the polarization of the antennas.",
    "`horizontal`",
  ),
  timePercent: about(
    z.preprocess(
      (written) => (typeof written === "string" ? written.replace(/\s*%$/, "") : written),
      value.quantity("share", 1, 50, "a percentage from 1 to 50"),
    ),
    "For `p1812`: the percentage of time, from 1 to 50, for which the loss is not exceeded.",
    "`50`",
  ),
  deltaN: about(
    value.nUnits(...P1812_DELTA_N),
    "For `p1812`: ΔN, the fall of refractivity through the lowest kilometre, in N-units.",
    "`45`",
  ),
  n0: about(value.nUnits(200, 500), "For `p1812`: N₀, the refractivity at sea level, in N-units.", "`325`"),
  fading: about(
    value.choice(["none", "rayleigh", "rician"]),
    "With fading, the plan uses each link's ergodic rate, its mean over the fades.",
    "`none`",
  ),
  ricianK: about(
    value.quantity("ratio in dB", -60, 60, "from -60 to 60 dB"),
    "The power of the steady ray over that of the scattered ones. Giving it implies `fading: rician`.",
    "10 dB",
  ),
  shadowing: about(
    settings({
      distance: about(
        value.quantity("length", 1e-3, 2e7, "above 0 and at most 20,000 km"),
        "The distance over which it decorrelates.",
        "`1 km`",
      ),
      time: about(value.duration, "The time over which it decorrelates.", "No limit"),
    }).extend({
      sigma: about(
        value.quantity("ratio in dB", 0, 30, "from 0 to 30 dB"),
        "The standard deviation of the shadowing, in dB.",
      ),
    }),
    "Slow, seeded changes of the loss, which the planner knows.",
    "No shadowing",
  ),
  rate: about(
    value.choice(["mid-slot", "slot-start", "slot-end", "slot-average"]),
    "Whether a link has its rate at one moment of the slot, or its average over the slot.",
    "`mid-slot`",
  ),
});

const file = z.string().min(1);

const land: value.Value<LandSettings> = z.union([
  settings({
    height: about(
      value.quantity("length", 0, 1000, "from 0 to 1 km"),
      "The height of whatever stands on the ground, everywhere.",
      "`15 m`",
    ),
    coast: about(file, "A GeoJSON file of polygons, in degrees.", "The built-in coast"),
    polygons: about(z.enum(["land", "sea"]), "Whether the polygons of `coast` are the land or the sea.", "`land`"),
    terrain: about(
      alsoWritten(
        z.preprocess((files) => (typeof files === "string" ? [files] : files), z.array(file).min(1)),
        "string",
      ),
      "SRTM `.hgt` tiles or GeoTIFFs with the height of the ground: a file, or a list of files.",
      "The ground is at sea level",
    ),
    waterLevel: about(
      value.quantity("length", -500, 9000, "from -500 m to 9 km"),
      "The height of the water's surface in the files of `terrain`.",
      "0 m at sea. On a lake, that of the terrain under the ships",
    ),
  })
    .refine(({ coast, polygons }) => coast || !polygons, {
      path: ["polygons"],
      message: '"polygons" says what the file under "coast" holds, and there is none',
    })
    .refine(({ terrain, waterLevel }) => terrain || waterLevel === undefined, {
      path: ["waterLevel"],
      message: '"waterLevel" is a height in the files under "terrain", and there are none',
    }),
  z
    .string()
    .refine((word) => word.toLowerCase() === "none", 'Must be "none", or have keys such as "height: 20 m"')
    .transform(() => "none" as const)
    .meta({ enum: ["none"] }),
]);

const amountRule = {
  perShip: about(value.data, "Each ship asks for this much data."),
  load: about(
    value.quantity("share", 0, 10, "from 0 to 10, or a percentage"),
    "Each ship asks for an equal part of this share of the network's capacity. That capacity is subcarriers × time × the median rate of the shore links. It may not be possible to meet.",
  ),
  fairShare: about(
    value.share,
    "Each ship asks for this share of what it is sure to get if the ships in reach split every slot's subcarriers equally.",
    "40%, for demands",
  ),
  spread: about(value.share, "Scales each ship's amount by a seeded factor between 1 − spread and 1 + spread.", "`0`"),
};
const perShipIfBare = (written: unknown): unknown =>
  typeof written === "string" || typeof written === "number" ? { perShip: written } : written;
const amounts = alsoWritten(z.preprocess(perShipIfBare, settings(amountRule)), "string", "number");

const tracks = settings({
  ids: about(z.array(value.id).min(1), "The ids of exactly the ships to serve.", "Chosen by the other keys"),
  range: about(
    value.distance,
    "Ships that come this near a station are served.",
    "The radio horizon, or a shorter `channel.range`",
  ),
  maxShips: about(value.count, "The most ships to serve. Those that are in range longest are kept.", "`100`"),
  moored: about(
    z.boolean(),
    "Whether ships that move less than 500 m are served too.",
    "False, unless fewer than two ships move",
  ),
  maxGap: about(
    value.duration,
    "A ship is absent during a longer gap between two of its fixes.",
    "30 min, or three usual intervals up to 3 h. A timetable has no limit",
  ),
}).extend({ ...trackReadingShape, file: about(file, "The [track file](tracks.md), relative to the scenario.") });

/** The surface decides how a position is written. */
function scenarioOn(position: value.Value<Position>) {
  const lane = settings({
    endless: about(
      z.boolean(),
      "Whether ships hold their course before the first waypoint and after the last.",
      "`false`",
    ),
  }).extend({
    id: about(value.id, "The name by which ships refer to the lane."),
    waypoints: about(z.array(position).min(2), "Two or more positions, which are joined by geodesics."),
  });
  return settings({
    format: about(
      z.enum(SCENARIO_FORMATS),
      "The version of the file. Every version takes every key, and they differ only in the defaults of `channel.model`, `land` and `radio.modem`.",
      "Version 1",
    ),
    name: about(value.label, "The title of the scenario."),
    seed: about(value.seed, "Drives the generated traffic, `spread`, random arrivals and shadowing.", "`1`"),
    surface: about(
      value.choice(["earth", "plane"]),
      "On a `plane`, a position is `[x, y]`: lengths east and north. A plane has no land, tracks or satellites.",
      "`earth`",
    ),
    time: about(time, "When the plan starts and ends, and how it is cut into slots."),
    radio: about(radio, "The spectrum and the modem."),
    bands: about(
      z.array(radio.extend({ id: about(value.id, "The name by which nodes refer to the band.") })),
      "Sets of subcarriers, which are taken not to interfere with each other. Each takes what it leaves out from `radio`.",
    ),
    channel: about(channel, "How a path's loss is computed."),
    land: about(
      land,
      "The [land](land.md) that stands in the way of links. With `none`, the channel ignores it.",
      "Counted, except in version 1",
    ),
    relays: about(z.boolean(), "If false, there are no links between ships, buoys and aircraft.", "`true`"),
    shipDefaults: about(
      shipDefaults,
      "The settings of every ship that has none from its own entry, its service or `traffic`.",
    ),
    demand: about(
      amounts,
      "The data that each ship must receive, unless it has a `demand` of its own. The first of `perShip`, `load` and `fairShare` applies, and a bare amount is short for `perShip`.",
      "A fair share of 40%, or nothing once there is other data to move",
    ),
    upload: about(
      amounts,
      "The data that each ship must send to the shore, unless it has an `upload` of its own. It is written as `demand` is.",
      "Nothing",
    ),
    messages: about(
      alsoWritten(z.array(message), "string"),
      "[Messages](traffic.md), each with its own size, ends and life: a list, or the name of a table with these columns.",
    ),
    streams: about(z.array(stream), "Messages that each ship sends or receives again and again."),
    objective: about(value.choice(OBJECTIVES), "What a schedule is [chosen for](traffic.md#objectives).", "`energy`"),
    energyBudget: about(value.energy, "The most weighted energy that all nodes together may spend.", "No limit"),
    lanes: about(z.array(lane), "The routes that ships follow."),
    ...placedNodes(position),
    services: about(z.array(service), "Each service sends a ship along a lane at even intervals."),
    satellites: about(
      z.array(satellite),
      "Moving stations in orbit. Their link to the shore is free and always there.",
    ),
    tracks: about(tracks, "Ships that are read from a file of recorded positions, such as AIS."),
    uncertainty: about(
      z.unknown(),
      "What may differ at sea from the forecast. [Replay](replay.md) plays a plan against it.",
    ),
  });
}

type Checked = z.output<ReturnType<typeof scenarioOn>>;

/** A scenario that passed the schema: in SI units, but with no default filled in. */
export type Settings = Checked & {
  readonly stations: NonNullable<Checked["stations"]>;
  /** Whether `surface` is the plane. */
  readonly plane: boolean;
  readonly placeOf: Document["placeOf"];
  /** Throws an InputError that names the line and the key. */
  readonly fail: (keyPath: KeyPath, reason: string) => never;
};

const schemas: Partial<Record<"earth" | "plane", ReturnType<typeof scenarioOn>>> = {};

/** The schemas of a scenario on the earth and on a plane, for the reference of keys. */
export function scenarioSchemas(): { earth: z.ZodType; plane: z.ZodType } {
  return { earth: scenarioOn(value.position), plane: scenarioOn(value.planePosition) };
}

/** Deeper than any key of the schema. It also ends the walk through an object that holds itself. */
const DEEPEST = 8;

/** `ships:` with nothing after it, or a null from another program, is a key left out. */
function withoutEmptyKeys(part: unknown, depth: number): unknown {
  if (depth > DEEPEST || typeof part !== "object" || part === null || part instanceof Date) return part;
  if (Array.isArray(part)) return part.map((item) => withoutEmptyKeys(item, depth + 1));
  const given = Object.entries(part).filter(([, child]) => child !== null && child !== undefined);
  return Object.fromEntries(given.map(([key, child]) => [key, withoutEmptyKeys(child, depth + 1)]));
}

export function parseSettings(document: Document): Settings {
  const fail = (keyPath: KeyPath, reason: string): never => {
    throw new InputError(reason, document.placeOf(keyPath));
  };
  const { format, surface, messages } = Object(document.value) as Record<string, unknown>;
  if (
    Number(/^sealane-scenario\/(\d+)/.exec(typeof format === "string" ? format : "")?.[1]) > SCENARIO_FORMATS.length
  ) {
    fail(["format"], `"${format}" is newer than "${SCENARIO_FORMAT}", which this Sealane reads. Update Sealane.`);
  }
  if (Array.isArray(messages)) checkProblemSize({ messages: messages.length }, document.placeOf(["messages"]));
  const plane = typeof surface === "string" && surface.toLowerCase() === "plane";
  const schema = plane
    ? (schemas.plane ??= scenarioOn(value.planePosition))
    : (schemas.earth ??= scenarioOn(value.position));
  const checked = checkSchema(schema, { ...document, value: withoutEmptyKeys(document.value, 0) });
  const parsed = { ...checked, stations: checked.stations ?? [], plane, placeOf: document.placeOf, fail };
  checkCombinations(parsed);
  return parsed;
}

function checkCombinations({ plane, stations, satellites = [], tracks, radio, bands = [], fail }: Settings): void {
  if (stations.length + satellites.length === 0)
    fail(["stations"], 'There is no station. Add "stations" or "satellites".');
  if (plane && tracks) fail(["tracks"], 'Recorded tracks lie on the earth. Leave out "surface: plane".');
  if (plane && satellites.length > 0) fail(["satellites"], 'Satellites circle the earth. Leave out "surface: plane".');
  [radio, ...bands].forEach((given, k) => {
    const keyPath = k === 0 ? ["radio"] : ["bands", k - 1];
    if (given?.frequency && given.wavelength)
      fail([...keyPath, "wavelength"], 'Give "frequency" or "wavelength", not both.');
  });
  stations.forEach(({ azimuth, beamwidth, frontToBack }, index) => {
    if (azimuth === undefined && (beamwidth ?? frontToBack) !== undefined)
      fail(["stations", index], 'A sector antenna needs an "azimuth": where it points, clockwise from north.');
  });
  satellites.forEach(({ longitude, tle }, index) => {
    if ((longitude === undefined) === (tle === undefined)) {
      fail(["satellites", index], 'Give either the "longitude" of a geostationary satellite, or a "tle".');
    }
  });
}
