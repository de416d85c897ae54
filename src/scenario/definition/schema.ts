import { z } from "zod";
import { checkSchema, type Document, type KeyPath } from "../../files/document";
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

const time = settings({ start: value.dateTime, end: value.moment, duration: value.duration, slot: value.duration });

const radio = settings({
  frequency: value.quantity("frequency", 1e6, 3e11, "from 1 MHz to 300 GHz"),
  wavelength: value.quantity("length", 1e-3, 300, "from 1 mm to 300 m"),
  bandwidth: value.quantity("frequency", 100, 1e10, "from 100 Hz to 10 GHz"),
  subcarriers: value.count,
  margin: value.decibels,
  noise: value.noise,
  minRate: value.quantity("data rate", 0, 1e12, "from 0 to 1 Tbit/s"),
  modem,
});

const channel = settings({
  model: z.union([value.choice(CHANNEL_MODELS), z.function().transform((model) => model as unknown as PathLossModel)]),
  horizon: z.boolean(),
  range: value.quantity("length", 100, 2e7, "from 100 m to 20,000 km"),
  ductHeight: height,
  waveHeight: value.quantity("length", 0, 30, "from 0 to 30 m"),
  polarization: value.choice(["horizontal", "vertical"]),
  timePercent: z.preprocess(
    (written) => (typeof written === "string" ? written.replace(/\s*%$/, "") : written),
    value.quantity("share", 1, 50, "a percentage from 1 to 50"),
  ),
  deltaN: value.nUnits(...P1812_DELTA_N),
  n0: value.nUnits(200, 500),
  fading: value.choice(["none", "rayleigh", "rician"]),
  ricianK: value.quantity("ratio in dB", -60, 60, "from -60 to 60 dB"),
  shadowing: settings({
    distance: value.quantity("length", 1e-3, 2e7, "above 0 and at most 20,000 km"),
    time: value.duration,
  }).extend({ sigma: value.quantity("ratio in dB", 0, 30, "from 0 to 30 dB") }),
  rate: value.choice(["mid-slot", "slot-start", "slot-end", "slot-average"]),
});

const file = z.string().min(1);

const land: value.Value<LandSettings> = z.union([
  settings({
    height: value.quantity("length", 0, 1000, "from 0 to 1 km"),
    coast: file,
    polygons: z.enum(["land", "sea"]),
    terrain: z.preprocess((files) => (typeof files === "string" ? [files] : files), z.array(file).min(1)),
    waterLevel: value.quantity("length", -500, 9000, "from -500 m to 9 km"),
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
    .transform(() => "none" as const),
]);

const amountRule = {
  perShip: value.data,
  load: value.quantity("share", 0, 10, "from 0 to 10, or a percentage"),
  fairShare: value.share,
  spread: value.share,
};
const perShipIfBare = (written: unknown): unknown =>
  typeof written === "string" || typeof written === "number" ? { perShip: written } : written;

const tracks = settings({
  ids: z.array(value.id).min(1),
  range: value.distance,
  maxShips: value.count,
  moored: z.boolean(),
  maxGap: value.duration,
}).extend({ ...trackReadingShape, file });

/** The surface decides how a position is written. */
function scenarioOn(position: value.Value<Position>) {
  const lane = settings({ endless: z.boolean() }).extend({ id: value.id, waypoints: z.array(position).min(2) });
  return settings({
    format: z.enum(SCENARIO_FORMATS),
    name: value.label,
    seed: value.seed,
    surface: value.choice(["earth", "plane"]),
    time,
    radio,
    bands: z.array(radio.extend({ id: value.id })),
    channel,
    land,
    relays: z.boolean(),
    shipDefaults,
    demand: z.preprocess(perShipIfBare, settings(amountRule)),
    upload: z.preprocess(perShipIfBare, settings(amountRule)),
    messages: z.array(message),
    streams: z.array(stream),
    objective: value.choice(OBJECTIVES),
    energyBudget: value.energy,
    lanes: z.array(lane),
    ...placedNodes(position),
    services: z.array(service),
    satellites: z.array(satellite),
    tracks,
    uncertainty: z.unknown(),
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
