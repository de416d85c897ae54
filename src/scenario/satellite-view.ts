import { checkSchema, documentOf } from "../files/document";
import { geostationaryOrbit, lookAngleFrom, orbitAt, type LookAngle } from "../geo/orbit";
import { propagatedOrbit } from "../geo/orbit-elements";
import { InputError } from "../model/errors";
import type { Position, Quantity } from "./definition/scenario";
import { Points } from "./voyage/points";

/**
 * Finds where a satellite is as seen from a point at sea, in the same way as its links are computed.
 *
 * @param view - The satellite, as a `longitude` or a `tle`, and the observer's `position`. By default the observer is
 *   at sea level, and the time is the TLE's epoch.
 * @returns The satellite's elevation and slant range.
 * @example
 * ```ts
 * const { elevationDeg, rangeM } = await satelliteView({ longitude: 25, position: [57.7, 10.6] });
 * console.log(elevationDeg, rangeM);
 * ```
 */
export async function satelliteView(view: {
  /** The longitude of a geostationary satellite. */
  readonly longitude?: Quantity;
  /** Or any orbit's elements: a two-line element set, or an Orbit Mean-Elements Message in JSON. */
  readonly tle?: string | readonly string[] | object;
  /** Where the observer is. */
  readonly position: Position;
  /** The moment. Default: the TLE's epoch. */
  readonly time?: string | Date;
  /** The observer's height above the sea. Default 0. */
  readonly height?: Quantity;
}): Promise<LookAngle> {
  const value = await import("./definition/values.js");
  const keys = value.settings({
    longitude: value.longitude,
    tle: value.tle,
    time: value.dateTime,
    height: value.distance,
  });
  const given = checkSchema(keys.extend({ position: value.position }), documentOf(view, "satelliteView"));
  const { longitude, tle, position, time = tle?.epochMs ?? 0, height = 0 } = given;
  if ((longitude === undefined) === (tle === undefined))
    throw new InputError('Give either "longitude" or "tle".', "satelliteView");
  const orbit = tle ? await propagatedOrbit(tle, time, time) : geostationaryOrbit(longitude!);
  const observer = new Points(1);
  observer.set(0, position.latDeg, position.lonDeg);
  return lookAngleFrom(observer.xyzOf(0), height, orbitAt(orbit, time));
}
