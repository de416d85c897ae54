import { checkSchema, documentOf } from "../files/document";
import { geostationaryOrbit, lookAngleFrom, orbitAt, type LookAngle } from "../geo/orbit";
import { propagatedOrbit } from "../geo/orbit-elements";
import { InputError } from "../model/errors";
import type { Position, Quantity } from "./definition/scenario";
import { Points } from "./voyage/points";

/** The elevation and slant range of a satellite from a point at sea, as its links are computed. */
export async function satelliteView(view: {
  readonly longitude?: Quantity;
  /** A TLE's lines, or an OMM in JSON. */
  readonly tle?: string | readonly string[] | object;
  readonly position: Position;
  /** Default: the TLE's epoch. */
  readonly time?: string | Date;
  /** Of the observer. Default 0. */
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
