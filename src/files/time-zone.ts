import { InputError } from "../model/errors";

const QUARTER_HOUR_MS = 900_000;
/** No zone changes its clocks twice within this long. */
const NEARBY_MS = 86_400_000;

/** Turns a clock reading into UTC. Both are in milliseconds. */
export interface Zone {
  (clockMs: number): number;
  /** Both meanings of a reading in the hour that comes twice as the clocks go back. Undefined for any other. */
  bothPasses?(clockMs: number): [firstMs: number, secondMs: number] | undefined;
}

/** The zone of a name such as `UTC`, `+02:00`, `UTC-5` or `Europe/Oslo`. */
export function zoneToUtc(zone: string): Zone {
  const fixed = /^(?:utc|gmt|z)? ?(?:([+-])(\d{1,2})(?::?(\d\d))?)?$/i.exec(zone.trim());
  if (fixed) {
    const offsetMs = (fixed[1] === "-" ? -1 : 1) * (Number(fixed[2] ?? 0) * 60 + Number(fixed[3] ?? 0)) * 60_000;
    return (clockMs) => clockMs - offsetMs;
  }
  const offsetAt = namedZoneOffset(zone);
  // Clocks change on a quarter hour, and asking Intl for each of a million rows would take seconds.
  const byQuarter = new Map<number, number[]>();
  /** The offset to read by, and then those before and after the change if the reading comes twice. */
  const offsetsAt = (clockMs: number): number[] => {
    if (!(Math.abs(clockMs) < 1e15)) return [NaN];
    const quarter = Math.floor(clockMs / QUARTER_HOUR_MS);
    if (!byQuarter.has(quarter)) {
      const around = [offsetAt(clockMs - NEARBY_MS), offsetAt(clockMs + NEARBY_MS)];
      const comesTwice = around[0] > around[1] && around.every((offset) => offsetAt(clockMs - offset) === offset);
      const usual = around[0] === around[1] ? around[0] : offsetAt(clockMs - offsetAt(clockMs));
      byQuarter.set(quarter, [usual, ...(comesTwice ? around : [])]);
    }
    return byQuarter.get(quarter)!;
  };
  const toUtc: Zone = (clockMs) => clockMs - offsetsAt(clockMs)[0];
  toUtc.bothPasses = (clockMs) => {
    const [, before, after] = offsetsAt(clockMs);
    return before === undefined ? undefined : [clockMs - before, clockMs - after];
  };
  return toUtc;
}

const namedZones = new Map<string, Zone | undefined>();

/** `zoneToUtc` for a name that a file may repeat on every row. Undefined if there is no such zone. */
export function namedZone(name: string): Zone | undefined {
  if (namedZones.has(name)) return namedZones.get(name);
  if (namedZones.size > 1000) namedZones.clear();
  try {
    namedZones.set(name, zoneToUtc(name));
  } catch {
    namedZones.set(name, undefined);
  }
  return namedZones.get(name);
}

function namedZoneOffset(timeZone: string): (utcMs: number) => number {
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" });
  } catch {
    throw new InputError(`Unknown time zone "${timeZone}". Write it as +02:00 or Europe/Oslo.`);
  }
  return (utcMs) => -zoneToUtc(/GMT([+-]\d\d:\d\d)?/.exec(format.format(utcMs))?.[0] ?? "UTC")(0);
}
