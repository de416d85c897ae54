// The keys of everything that has a radio.
import { z } from "zod";
import { DAY_MS } from "../../files/dates";
import type { Position } from "../../geo/geodesy";
import { MOST_POWER_LEVELS } from "../../model/limits";
import * as value from "./values";
import { settings } from "./values";

export const height = value.quantity("length", 0.1, 20_000, "from 0.1 m to 20 km");
const altitude = value.quantity("length", 1, 50_000, "from 1 m to 50 km");
const drawnPower = value.quantity("power", 0, 1e5, "from 0 to 100 kW");

const sector = {
  azimuth: value.angle,
  beamwidth: value.quantity("angle", 1, 360, "from 1 to 360 deg"),
  frontToBack: value.decibels,
};
const sunshine = settings({ sunrise: value.clockTime, sunset: value.clockTime })
  .extend({ peak: drawnPower })
  .refine(
    ({ sunrise, sunset }) =>
      sunrise === undefined ? sunset === undefined : (sunset ?? sunrise) % DAY_MS !== sunrise % DAY_MS,
    'Give both "sunrise" and "sunset", at different times, or neither',
  );
const battery = settings({ initial: value.energy, capacity: value.energy, harvest: z.union([drawnPower, sunshine]) })
  .refine(({ initial, capacity }) => (initial ?? capacity) !== undefined, 'Give its "initial" level or its "capacity"')
  .refine(({ initial = 0, capacity = Infinity }) => initial <= capacity, {
    path: ["initial"],
    message: "A battery cannot start with more than its capacity",
  });
const terminal = {
  gain: value.antennaGain,
  power: value.power,
  powerLevels: z.array(value.powerLevel).max(MOST_POWER_LEVELS - 1),
  amplifierEfficiency: value.quantity("share", 1e-3, 1, "from 0.001 to 1, or a percentage such as 30%"),
  circuitPower: drawnPower,
  receivePower: drawnPower,
  noiseFigure: value.decibels,
  bands: value.ids,
  battery,
  energyWeight: value.weight,
};
const stationKeys = { ...terminal, id: value.id, name: value.label, receiveGain: value.antennaGain };
const relayKeys = { ...terminal, storage: value.data, uploadReady: value.moment };
const shipKeys = { ...relayKeys, height, initial: value.data, deadline: value.moment };
/** What one ship, or each ship of a group, can have of its own. */
const ownKeys = { ...shipKeys, demand: value.data, upload: value.data };
const laneKeys = {
  reverse: z.boolean(),
  offset: value.quantity("length", -1e5, 1e5, "within 100 km of the lane"),
  speed: value.speed,
};

export const shipDefaults = settings(shipKeys);
const ownSettings = settings(ownKeys);
export type OwnSettings = z.output<typeof ownSettings>;

export const service = ownSettings
  .extend(settings({ ...laneKeys, id: value.id, first: value.moment, ships: value.count }).shape)
  .extend({ lane: value.id, every: value.duration });

export const satellite = settings({
  ...stationKeys,
  longitude: value.longitude,
  tle: value.tle,
  minElevation: value.quantity("angle", 0, 90, "from 0 to 90 deg"),
  shipGain: value.antennaGain,
});

/** The lists whose entries have positions, which are written differently on the earth and on a plane. */
// eslint-disable-next-line @typescript-eslint/explicit-module-boundary-types -- The schemas define the types.
export function placedNodes(position: value.Value<Position>) {
  const stop = z.strictObject({ time: value.moment, position });
  const route = settings({
    ...laneKeys,
    name: value.label,
    lane: value.id,
    depart: value.moment,
    arrive: value.moment,
    timetable: z.array(stop).min(2),
    maxGap: value.duration,
    position,
  }).extend({ id: value.id });
  const relay = route.extend(settings({ ...relayKeys, upload: value.data }).shape);
  const flight = { altitude, timetable: z.array(stop.extend({ altitude: altitude.optional() })).min(2) };
  return {
    stations: z.array(settings({ ...stationKeys, ...sector, height, onTerrain: z.boolean() }).extend({ position })),
    ships: z.array(route.extend(ownSettings.shape)),
    buoys: z.array(relay.extend({ height: height.optional() })),
    aircraft: z.array(relay.extend(settings(flight).shape)),
    traffic: settings({
      ...ownKeys,
      speed: value.rangeOf(value.speed),
      period: value.duration,
      lanes: z.array(value.id).min(1),
      laneWidth: value.quantity("length", 0, 2e5, "from 0 to 200 km"),
      offshore: value.rangeOf(value.distance),
      bearing: value.angle,
      area: z.array(position).length(2),
      course: value.rangeOf(value.angle),
      courseDraw: value.choice(["angle", "sine"]),
    }).extend({ ships: value.count }),
  };
}
