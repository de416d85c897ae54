import type { MathJsInstance } from "mathjs" with { "resolution-mode": "import" };
import { parseNumber, readsTwoWays } from "./numbers";
import { InputError } from "../model/errors";
import { fromDb } from "../model/math";

interface Kind {
  /** The mathjs unit that values are converted to. */
  readonly base: string;
  readonly example: string;
  /** From the way that sailors and radio engineers spell a unit to the way that mathjs does. */
  readonly respell?: (unit: string) => string;
}

// To mathjs, "nm" is a nanometre, "kt" a kilotonne and "mHz" a millihertz. Nobody means those here.
const nautical = (unit: string): string =>
  unit.replace(/^(nm|nautical ?miles?)(?![a-z])/i, "nmi").replace("metre", "meter");
const hours = (unit: string): string => unit.replace(/\bhrs?$/, "h");
const bits = (unit: string): string =>
  unit
    .replace(/ps$/, "/s")
    .replace(/^K(?!i)/, "k")
    .replace(/^([kKMGT]i?)?bits?\b/, "$1b")
    .replace(/^([kKMGT]i?)?[bB]ytes?\b/, "$1B")
    .replace(/^((?:kilo|mega|giga|tera)(?:bit|byte))\b/, "$1s");

const KINDS = {
  frequency: {
    base: "Hz",
    example: "1.9 GHz",
    respell: (unit) => ["Hz", "kHz", "MHz", "GHz"].find((name) => name.toLowerCase() === unit.toLowerCase()) ?? unit,
  },
  power: { base: "W", example: "10 W or 40 dBm", respell: (unit) => unit.replace(/w$/, "W") },
  energy: { base: "J", example: "500 J, 2 kJ or 10 Wh" },
  length: { base: "m", example: "20 m, 5 km or 3 nmi", respell: nautical },
  speed: {
    base: "m/s",
    example: "12 knots",
    respell: (unit) => hours(nautical(unit.replace(/^(kn|kts?|knots?)$/i, "nmi/h").replace(/^(kph|kmh)$/, "km/h"))),
  },
  duration: { base: "s", example: "90 s, 20 min or 4 h", respell: (unit) => hours(unit.replace(/^d$/, "day")) },
  "amount of data": { base: "b", example: "500 MB or 4 Gbit", respell: bits },
  "data rate": { base: "b/s", example: "100 kbit/s", respell: bits },
  angle: { base: "deg", example: "90 deg", respell: (unit) => unit.replace(/^[°º]$/, "deg") },
} satisfies Record<string, Kind>;

/** mathjs has no logarithmic units, nor percent. */
const OTHER_UNITS: Record<string, Record<string, (value: number) => number>> = {
  power: { dbm: (value) => fromDb(value - 30), dbw: fromDb },
  "ratio in dB": { db: (value) => value },
  "antenna gain": { db: (value) => value, dbi: (value) => value, dbd: (value) => value + 2.15 },
  share: { "%": (value) => value / 100 },
};
const OTHER_EXAMPLES = { "ratio in dB": "7 dB", "antenna gain": "5 dBi", share: "0.4 or 40%" };

export type QuantityKind = keyof typeof KINDS | keyof typeof OTHER_EXAMPLES;

/** `"40 dBm"` in watts, `"12 knots"` in m/s and so on. A bare number is already in those units. */
export function parseQuantity(spelling: string | number, kind: QuantityKind): number {
  if (typeof spelling === "number") return spelling;
  // Such as "1 h 30 min".
  const sum = kind === "duration" && /^(\d+ ?[dhm][a-z]*) ?(\d+ ?[a-z].*)$/.exec(spelling);
  if (sum) return parseQuantity(sum[1], kind) + parseQuantity(sum[2], kind);
  const { value, unit } = splitQuantity(spelling);
  const linear: Kind | undefined = (KINDS as Record<string, Kind>)[kind];
  const refuse = (cause: string): never => {
    const example = linear?.example ?? (OTHER_EXAMPLES as Record<string, string>)[kind];
    throw new InputError(`"${spelling}" is no ${kind}: ${cause}. Write it like ${example}.`);
  };
  if (Number.isNaN(value)) refuse("it does not start with a number");
  if (unit === "") return value;
  const special = Object.entries(OTHER_UNITS[kind] ?? {}).find(([name]) => name === unit.toLowerCase());
  // 40 dBm is 10 W, not 10.000000000000002 W.
  if (special) return Number(special[1](value).toPrecision(14));
  if (linear?.base.startsWith("b") && /^[mgt]b/i.test(unit) && /^[mgt]/.test(unit)) {
    refuse("letter case tells bytes (MB) from bits (Mb)");
  }
  const factor = linear ? factorOf(linear.respell?.(unit) ?? unit, linear.base) : NaN;
  return Number.isNaN(factor) ? refuse(`"${unit}" is not a unit of that`) : Number((value * factor).toPrecision(15));
}

export function splitQuantity(spelling: string): { value: number; unit: string } {
  const text = spelling.replace(/\s+/g, " ").trim();
  const [, number = "", unit = ""] = /^([+−–-]?[\d.,][\d.,'’ ]*(?:e[+-]?\d+)?)(.*)$/i.exec(text) ?? [];
  if (number.includes(",") && readsTwoWays(number)) {
    const readings = `${number.trim().replace(",", "")} or ${number.trim().replace(",", ".")}`;
    throw new InputError(`"${spelling}" could mean ${readings}. Write one of those.`);
  }
  return { value: parseNumber(number), unit: unit.trim().replace(/ ?\/ ?/, "/") };
}

let mathjs: MathJsInstance | undefined;

/** NaN for a unit that is unknown, or that measures something else. */
function factorOf(unit: string, base: string): number {
  if (unit === base) return 1;
  if (!/^[a-z]{1,20}(\/[a-z]{1,20})?$/i.test(unit)) return NaN;
  if (!mathjs) {
    // The one-file build loads in an eighth of the time of the main entry. A private instance keeps "nmi" to us.
    // eslint-disable-next-line @typescript-eslint/no-require-imports
    mathjs = (require("mathjs/lib/browser/math.js") as { create(): MathJsInstance }).create();
    mathjs.createUnit("nmi", "1852 m");
  }
  try {
    return mathjs.unit(1, unit).toNumber(base);
  } catch {
    return NaN;
  }
}
