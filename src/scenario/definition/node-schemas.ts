// The keys of everything that has a radio.
import { z } from "zod";
import { DAY_MS } from "../../files/dates";
import { about } from "../../files/schema-notes";
import type { Position } from "../../geo/geodesy";
import { MOST_POWER_LEVELS } from "../../model/limits";
import * as value from "./values";
import { settings } from "./values";

export const height = value.quantity("length", 0.1, 20_000, "from 0.1 m to 20 km");
const altitude = value.quantity("length", 1, 50_000, "from 1 m to 50 km");
const drawnPower = value.quantity("power", 0, 1e5, "from 0 to 100 kW");

const sector = {
  azimuth: about(
    value.angle,
    "Where a [sector antenna](channel-models.md#sector-antennas) points, clockwise from north.",
    "The antenna is alike in all directions",
  ),
  beamwidth: about(
    value.quantity("angle", 1, 360, "from 1 to 360 deg"),
    "The angle between the two directions in which a sector is 3 dB down.",
    "`65 deg`",
  ),
  frontToBack: about(value.decibels, "The most that any direction of a sector is down.", "`30 dB`"),
};
const sunshine = settings({
  sunrise: about(
    value.clockTime,
    "The clock time at which the harvest starts. Give it together with `sunset`.",
    "06:00 in local solar time",
  ),
  sunset: about(value.clockTime, "The clock time at which the harvest ends.", "12 hours after sunrise"),
})
  .extend({
    peak: about(drawnPower, "The power at midday. The harvest follows half a sine wave from sunrise to sunset."),
  })
  .refine(
    ({ sunrise, sunset }) =>
      sunrise === undefined ? sunset === undefined : (sunset ?? sunrise) % DAY_MS !== sunrise % DAY_MS,
    'Give both "sunrise" and "sunset", at different times, or neither',
  );
const battery = settings({
  initial: about(value.energy, "The energy in the battery at the start. Give this, `capacity` or both.", "Full"),
  capacity: about(value.energy, "The most energy that the battery holds.", "No limit"),
  harvest: about(
    z.union([drawnPower, sunshine]),
    "What charges the battery: a steady power, or sunshine with the keys below.",
    "Nothing",
  ),
})
  .refine(({ initial, capacity }) => (initial ?? capacity) !== undefined, 'Give its "initial" level or its "capacity"')
  .refine(({ initial = 0, capacity = Infinity }) => initial <= capacity, {
    path: ["initial"],
    message: "A battery cannot start with more than its capacity",
  });
const terminal = {
  gain: about(
    value.antennaGain,
    "The antenna's gain, in every direction or on a sector's boresight. A satellite has it towards every ship in view.",
    "0 dBi. A geostationary satellite has 40 dBi, and any other 30 dBi",
  ),
  power: about(
    value.power,
    "The power that is radiated on one subcarrier.",
    "10 W for a station or satellite, and 1 W for a ship",
  ),
  powerLevels: about(
    z.array(value.powerLevel).max(MOST_POWER_LEVELS - 1),
    "Up to 31 lower levels at which the node may also send, each with a unit: `[25%, -3 dB, 0.5 W]`.",
    "Full power alone",
  ),
  amplifierEfficiency: about(
    value.quantity("share", 1e-3, 1, "from 0.001 to 1, or a percentage such as 30%"),
    "The share of the amplifier's power that is radiated.",
    "`100%`",
  ),
  circuitPower: about(drawnPower, "The power that is drawn while sending, on top of the amplifier's.", "`0 W`"),
  receivePower: about(
    drawnPower.refine(
      (powerW) => powerW === 0 || powerW >= 1e-6,
      "This is the power that a receiver draws, and not a signal's level or a sensitivity. Give 0, or 1 µW or more",
    ),
    "The power that is drawn for each link to this node, while that link is in use.",
    "`0 W`",
  ),
  noiseFigure: about(
    value.decibels,
    "The receiver's noise figure.",
    "5 dB for a station, 7 dB for a ship, and 3 dB for a satellite",
  ),
  bands: about(
    value.ids,
    "The bands that a station uses, or that a ship relays in: an id, or a list of ids.",
    "A station has those that no relay or satellite names, and a ship those of its nearest station. Satellites share a band at 1.55 GHz",
  ),
  battery: about(battery, "A battery, which limits the energy that the node can spend.", "Mains power"),
  energyWeight: about(value.weight, "What one of the node's joules counts in the objective and the budget.", "`1`"),
};
const stationKeys = {
  ...terminal,
  id: about(value.id, "The name by which schedules know the station.", "Numbered. A lone shore station is `BS`"),
  name: about(value.label, "A label for the reader."),
  receiveGain: about(value.antennaGain, "The antenna's gain when it receives from a ship.", "The same as `gain`"),
};
const relayKeys = {
  ...terminal,
  storage: about(value.data, "The most data that it holds of other ships' messages.", "No limit"),
  uploadReady: about(value.moment, "The moment from which its data for the shore can leave.", "The start"),
};
const shipKeys = {
  ...relayKeys,
  height: about(height, "The antenna's height above the sea.", "`20 m`"),
  initial: about(value.data, "The data on board at the start. It counts towards the ship's demand.", "`0`"),
  deadline: about(value.moment, "The moment by which the ship must hold its demand.", "The end"),
};
const upload = about(
  value.data,
  "The data that it must send to the shore.",
  "By the scenario's `upload`, if it is a ship",
);
/** What one ship, or each ship of a group, can have of its own. */
const ownKeys = {
  ...shipKeys,
  demand: about(value.data, "The data that the ship must receive.", "By the scenario's `demand`"),
  upload,
};
const laneKeys = {
  reverse: about(z.boolean(), "Whether it follows the lane backwards.", "`false`"),
  offset: about(
    value.quantity("length", -1e5, 1e5, "within 100 km of the lane"),
    "How far it keeps to starboard of the lane.",
    "`0 m`",
  ),
  speed: about(
    value.speed,
    "Its speed along the lane. A bare number is in m/s.",
    "12 knots, or 30 m/s for an aircraft",
  ),
};

export const shipDefaults = settings(shipKeys);
const ownSettings = settings(ownKeys);
export type OwnSettings = z.output<typeof ownSettings>;

export const service = ownSettings
  .extend(
    settings({
      ...laneKeys,
      id: about(value.id, "The name after which its ships are numbered.", "The lane's id"),
      first: about(value.moment, "The moment at which the first ship departs.", "The start"),
      ships: about(value.count, "The most ships that depart.", "Ships depart until the end"),
    }).shape,
  )
  .extend({
    lane: about(value.id, "The id of the lane that its ships sail."),
    every: about(value.duration, "The time between two departures."),
  });

export const satellite = settings({
  ...stationKeys,
  longitude: about(value.longitude, "The longitude of a geostationary satellite. Give this or `tle`."),
  tle: about(
    value.tle,
    "The elements of any orbit: a TLE's two lines, an Orbit Mean-Elements Message (OMM) in JSON, or the name of a file that holds either.",
  ),
  minElevation: about(
    value.quantity("angle", 0, 90, "from 0 to 90 deg"),
    "The elevation below which a ship has no link to it.",
    "`10 deg`",
  ),
  shipGain: about(
    value.antennaGain,
    "The gain of a ship's antenna towards it, in place of the ship's `gain`.",
    "`10 dBi`",
  ),
});

/** The lists whose entries have positions, which are written differently on the earth and on a plane. */
// eslint-disable-next-line @typescript-eslint/explicit-module-boundary-types -- The schemas define the types.
export function placedNodes(position: value.Value<Position>) {
  const stop = z.strictObject({
    time: about(value.moment, "The moment at which it is at this position."),
    position: about(position, "Where it is at that moment. Repeat a position for a stop."),
  });
  const route = settings({
    ...laneKeys,
    name: about(value.label, "A label for the reader."),
    lane: about(
      value.id,
      "The id of a lane to follow at a steady speed. Give up to two of `depart`, `arrive` and `speed` with it.",
    ),
    depart: about(value.moment, "The moment at which it enters the lane.", "The start"),
    arrive: about(value.moment, "The moment at which it reaches the lane's end.", "By its `speed`"),
    timetable: about(z.array(stop).min(2), "Two or more positions with their times, in place of a lane."),
    maxGap: about(value.duration, "It is absent during a longer gap between two entries of its timetable.", "No limit"),
    position: about(position, "A fixed position, in place of a lane."),
  }).extend({ id: about(value.id, "The name by which schedules know it.") });
  const relay = route.extend(settings({ ...relayKeys, upload }).shape);
  const flight = {
    altitude: about(altitude, "Its height above the sea, unless its timetable gives one at each entry."),
    timetable: about(
      z
        .array(
          stop.extend({
            altitude: about(
              altitude,
              "Its height above the sea at that moment.",
              "The aircraft's `altitude`",
            ).optional(),
          }),
        )
        .min(2),
      "Two or more positions with their times and altitudes, in place of a lane.",
    ),
  };
  return {
    stations: about(
      z.array(
        settings({
          ...stationKeys,
          ...sector,
          height: about(height, "The antenna's height above the sea or, with terrain, above the ground.", "`100 m`"),
          onTerrain: about(
            z.boolean(),
            "Whether `height` counts from the terrain. If false, it counts from the water.",
            "`true`",
          ),
        }).extend({ position: about(position, "Where the station stands.") }),
      ),
      "The shore stations. The list may be left out if there are satellites.",
    ),
    ships: about(
      z.array(route.extend(ownSettings.shape)),
      "Ships that are listed one by one. Each has a `lane`, a `timetable` or a `position`. An entry with none of them sets the keys of the generated or recorded ship with that id.",
    ),
    buoys: about(
      z.array(relay.extend({ height: about(height, "The antenna's height above the sea.", "`3 m`").optional() })),
      "Relays on the water, with no demand. They are placed as listed ships are, and do not take `shipDefaults`.",
    ),
    aircraft: about(
      z.array(relay.extend(settings(flight).shape)),
      "Relays in the air, with no demand. They are placed as listed ships are, and do not take `shipDefaults`. The energy of flight is not counted.",
    ),
    traffic: about(
      settings({
        ...ownKeys,
        speed: about(
          value.rangeOf(value.speed),
          "A range from which each ship's speed is drawn, or one speed.",
          "`[8 knots, 20 knots]`",
        ),
        period: about(
          value.duration,
          "Each ship passes the station, or the middle of its lane, in the middle 60% of this time. Fix it to keep the same ships while the duration changes.",
          "The time planned",
        ),
        lanes: about(
          z.array(value.id).min(1),
          "The ids of the lanes that the ships sail, each way by a coin toss.",
          "All lanes",
        ),
        laneWidth: about(
          value.quantity("length", 0, 2e5, "from 0 to 200 km"),
          "The width of a lane. Ships keep to its starboard half.",
          "`2 km`",
        ),
        offshore: about(
          value.rangeOf(value.distance),
          "For ships that pass the first station on parallel courses: the range of their nearest distances to it.",
          "4 km to 50 km",
        ),
        bearing: about(
          value.angle,
          "For such ships: the direction from the station to their nearest approach.",
          "0 deg",
        ),
        area: about(
          z.array(position).length(2),
          "Two opposite corners of an area in which the ships start on straight courses, in place of lanes.",
        ),
        course: about(
          value.rangeOf(value.angle),
          "With `area`: the range of the courses, clockwise from north.",
          "`[0 deg, 360 deg]`",
        ),
        courseDraw: about(
          value.choice(["angle", "sine"]),
          "With `area`: whether the course's angle or its sine is drawn uniformly.",
          "`angle`",
        ),
      }).extend({
        ships: about(value.count, "The number of ships. A larger number keeps the ships of a smaller one."),
      }),
      "Ships that are generated from the seed, and named `S1`, `S2` and so on. They do not steer round land.",
    ),
  };
}
