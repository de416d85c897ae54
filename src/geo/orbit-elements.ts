// Element sets for SGP4, as two lines (TLE) or as an Orbit Mean-Elements Message (OMM) in JSON.
// SGP4 takes whatever it is given, so a garbled set, or one that was fitted for another theory, is caught here first.
import { parseTime } from "../files/dates";
import { InputError } from "../model/errors";
import type { Orbit } from "./orbit";

/** It names no type of satellite.js, which the notebook's compiler could not import. */
export type OrbitElements = { readonly epochMs: number } & (
  { readonly lines: readonly [string, string] } | { readonly omm: Readonly<Record<string, number | string>> }
);

const LINE_LENGTH = 69;
const ANGLE = /^[ \d]{2}\d\.\d{4} $/;
const EXPONENTIAL = /^[ +-][ \d]{5}[ +-]\d $/;

/** For each line: a field's name, its first and last column counted from 1, its form, and its greatest value. */
const FIELDS: readonly (readonly [string, number, number, RegExp, number?])[][] = [
  [
    ["epoch's year", 19, 20, /^[ \d]\d$/],
    ["epoch's day", 21, 33, /^[ \d]{2}\d\.\d{8} $/, 367],
    ["change of mean motion", 34, 44, /^[ +0-]\.\d{8} $/],
    ["second change of mean motion", 45, 53, EXPONENTIAL],
    ["drag term", 54, 62, EXPONENTIAL],
  ],
  [
    ["inclination", 9, 17, ANGLE, 180],
    ["ascending node", 18, 26, ANGLE, 360],
    ["eccentricity", 27, 34, /^[ \d]{6}\d $/],
    ["argument of perigee", 35, 43, ANGLE, 360],
    ["mean anomaly", 44, 52, ANGLE, 360],
    ["mean motion", 53, 63, /^[ \d]\d\.\d{8}$/, 18],
  ],
];

/** The least and the greatest value of each number that SGP4 needs of an OMM. */
const OMM_RANGES = {
  MEAN_MOTION: [0.01, 18],
  ECCENTRICITY: [0, 1],
  INCLINATION: [0, 180],
  RA_OF_ASC_NODE: [0, 360],
  ARG_OF_PERICENTER: [0, 360],
  MEAN_ANOMALY: [0, 360],
  BSTAR: [-100, 100],
};
/** What an OMM for SGP4 says, if it has these keys at all. */
const OMM_CONVENTIONS = {
  MEAN_ELEMENT_THEORY: ["SGP4", "SGP/SGP4"],
  REF_FRAME: ["TEME"],
  TIME_SYSTEM: ["UTC"],
  CENTER_NAME: ["EARTH"],
};

/** A TLE as text or as a list of lines, or an OMM as JSON text, as an object, or as a list of one object. */
export function parseElements(written: unknown): OrbitElements {
  const parts = [written].flat();
  if (parts.some((part) => typeof part !== "string")) return parseOmm(parts);
  const text = parts.join("\n").trim();
  if (/^(\[\s*)?\{/.test(text)) return parseOmm([parseJson(text)].flat());
  if (text.includes("MEAN_MOTION")) throw new InputError("An OMM is read only as JSON. Download it in that format.");
  return parseTle(text);
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`This OMM is not valid JSON (${(error as Error).message}).`);
  }
}

function parseOmm(records: readonly unknown[]): OrbitElements {
  if (records.length !== 1) throw new InputError(`This holds ${records.length} element sets. Give each satellite one.`);
  const record: Record<string, unknown> = Object(records[0]);
  checkEphemerisType(Number(record.EPHEMERIS_TYPE));
  for (const [key, allowed] of Object.entries(OMM_CONVENTIONS)) {
    if (allowed.includes(String(record[key] ?? allowed[0]).toUpperCase())) continue;
    throw new InputError(`The OMM's ${key} must be ${allowed[0]}, but it is ${JSON.stringify(record[key])}.`);
  }
  const field = (key: string): string | Date => {
    const value = record[key] ?? "";
    if (value instanceof Date) return value;
    if (String(value).trim() === "") throw new InputError(`The OMM has no ${key}.`);
    return String(value);
  };
  const numbers = Object.entries(OMM_RANGES).map(([key, [least, most]]) => {
    // Space-Track writes its numbers as text.
    const value = Number(field(key));
    if (value >= least && value <= most) return [key, value];
    throw new InputError(`The OMM's ${key} must be from ${least} to ${most}, but it is ${field(key)}.`);
  });
  const epochMs = parseTime(field("EPOCH"));
  // The library asks for these too, though they do not move the satellite.
  const unused = { NORAD_CAT_ID: 0, MEAN_MOTION_DOT: 0, MEAN_MOTION_DDOT: 0 };
  return { omm: { ...unused, ...Object.fromEntries(numbers), EPOCH: new Date(epochMs).toISOString() }, epochMs };
}

/** Published sets have type 0. Those from 4 up look the same, but their numbers mean something else. */
function checkEphemerisType(type: number): void {
  if (!(type >= 4)) return;
  const theory = type === 4 ? "SGP4-XP" : "another theory";
  throw new InputError(`These elements have ephemeris type ${type}, for ${theory}. SGP4 needs a set of type 0.`);
}

/** Two lines, which may follow a line with the satellite's name. */
function parseTle(text: string): OrbitElements {
  const all = text
    .replaceAll("\u00a0", " ")
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter(Boolean);
  if (all.length !== 2 && all.length !== 3) {
    throw new InputError(
      `A TLE has two lines, but this has ${all.length}. Give one satellite's lines as a list or under "tle: |", an OMM in JSON, or a file's name.`,
    );
  }
  const [first, second] = all.slice(-2);
  [first, second].forEach(checkLine);
  if (first.slice(2, 7) !== second.slice(2, 7)) {
    throw new InputError(`The TLE's lines are for two satellites, ${first.slice(2, 7)} and ${second.slice(2, 7)}.`);
  }
  checkEphemerisType(Number(first[62]));
  const year = Number(first.slice(18, 20));
  const epochMs = Date.UTC(year + (year < 57 ? 2000 : 1900), 0, 0) + 86_400_000 * Number(first.slice(20, 32));
  return { lines: [first, second], epochMs };
}

function checkLine(line: string, index: number): void {
  const refuse = (cause: string): never => {
    throw new InputError(`Line ${index + 1} of the TLE ${cause}`);
  };
  if (!line.startsWith(`${index + 1} `)) refuse(`must start with "${index + 1} ".`);
  if (line.length !== LINE_LENGTH) refuse(`has ${line.length} characters, not ${LINE_LENGTH}. Keep all of its spaces.`);
  for (const [name, from, to, form, most = Infinity] of FIELDS[index]) {
    const field = line.slice(from - 1, to);
    if (!form.test(field) || Number(field) > most)
      refuse(`has "${field.trim()}" for the ${name}, from column ${from}.`);
  }
  const sum = [...line.slice(0, -1)].reduce((total, sign) => total + (sign === "-" ? 1 : Number(sign) || 0), 0);
  if (String(sum % 10) !== line.at(-1)) refuse(`ends in the checksum ${line.at(-1)}, but its digits give ${sum % 10}.`);
}

/** At this step, `orbitAt` is within about a metre of SGP4 in the lowest orbits. */
const STEP_MS = 30_000;

/** The orbit between two times, by SGP4. */
export async function propagatedOrbit(elements: OrbitElements, fromMs: number, untilMs: number): Promise<Orbit> {
  const { twoline2satrec, json2satrec, propagate, eciToEcf, gstime } = await import("satellite.js");
  const satellite =
    "omm" in elements
      ? json2satrec(elements.omm as Parameters<typeof json2satrec>[0])
      : twoline2satrec(...elements.lines);
  const startMs = (Math.floor(fromMs / STEP_MS) - 1) * STEP_MS;
  const steps = Math.ceil((untilMs - startMs) / STEP_MS) + 3;
  const xyzM = new Float64Array(3 * steps);
  for (let step = 0; step < steps; step++) {
    const date = new Date(startMs + step * STEP_MS);
    const state = propagate(satellite, date, { communityDecayCheckEnabled: true });
    if (!state || !Number.isFinite(state.position.x)) {
      throw new InputError(
        `This ${"omm" in elements ? "OMM" : "TLE"} gives no orbit at ${date.toISOString()}. Use one from near that date.`,
      );
    }
    const { x, y, z } = eciToEcf(state.position, gstime(date));
    // Whole metres are the same on every Node version, where the library's last digits are not.
    xyzM.set(
      [x, y, z].map((km) => Math.round(1000 * km)),
      3 * step,
    );
  }
  return { startMs, stepMs: STEP_MS, xyzM };
}
