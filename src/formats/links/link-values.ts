import { fromDb } from "../../model/math";
import { note, withNotes, type Note } from "../../model/notes";
import type { Problem } from "../../model/problem";
import { describeModem } from "../../propagation/modem";
import { rateLaw } from "../../propagation/rate";
import { InputError } from "../../model/errors";
import { NeedsOptions, type Change } from "./advice";
import type { LinkDescription, LinkSource, LinkValue } from "./link-source";
import type { Unit } from "./value-units";

/** How one kind of value becomes a rate. */
export interface ValueRule {
  isValid(value: number): boolean;
  /** Why `isValid` said no. If no value before it was valid, the values are likely of another kind. */
  refusal(value: number, isFirst: boolean, description: LinkDescription, place: string): InputError;
  /** 0 where there is no link. */
  rateBps(value: number, powerW: number): number;
  /** The rate, or 0 if the link is too slow to be listed. */
  usable(rateBps: number): number;
}

interface Kind {
  readonly words: string;
  readonly isValid: (value: number) => boolean;
  readonly expected: string;
  /** What the values are if they are negative. */
  readonly ifNegative?: LinkValue;
  /** What a value stands for, and the same as a linear number. A rate has none. */
  readonly linear?: readonly ["gain" | "snr" | "watts", (value: number) => number];
}

const isAmount = (value: number): boolean => value >= 0 && value < Infinity;
// In dB, the logarithm of zero is the one infinity that makes sense. Far above this, a linear number overflows.
const isLevel = (db: number): boolean => db < 2000;
const same = (value: number): number => value;

const KINDS: Record<LinkValue, Kind> = {
  rate: { words: "a rate in bit/s", isValid: isAmount, expected: "A rate must be finite and 0 or more" },
  gain: {
    words: "a linear gain",
    isValid: isAmount,
    expected: "A linear gain must be finite and 0 or more",
    ifNegative: "gain-db",
    linear: ["gain", same],
  },
  "gain-db": {
    words: "a gain in dB",
    isValid: isLevel,
    expected: "A gain in dB must be finite and under 2000, or -Inf for no link",
    linear: ["gain", fromDb],
  },
  "path-loss-db": {
    words: "a path loss in dB",
    isValid: (db) => db > 0,
    expected: "A path loss must be above 0 dB, or Inf for no link",
    ifNegative: "gain-db",
    linear: ["gain", (db) => fromDb(-db)],
  },
  amplitude: {
    words: "an amplitude",
    isValid: Number.isFinite,
    expected: "An amplitude must be finite",
    linear: ["gain", (h) => h * h],
  },
  snr: {
    words: "a linear SNR",
    isValid: isAmount,
    expected: "A linear SNR must be finite and 0 or more",
    ifNegative: "snr-db",
    linear: ["snr", same],
  },
  "snr-db": {
    words: "an SNR in dB",
    isValid: isLevel,
    expected: "An SNR in dB must be finite and under 2000, or -Inf for no link",
    linear: ["snr", fromDb],
  },
  "received-dbm": {
    words: "a received power in dBm",
    isValid: isLevel,
    expected: "A received power in dBm must be finite and under 2000, or -Inf for no link",
    linear: ["watts", dbmToW],
  },
  "received-w": {
    words: "a received power in watts",
    isValid: isAmount,
    expected: "A received power in watts must be finite and 0 or more",
    ifNegative: "received-dbm",
    linear: ["watts", same],
  },
};

export function valueWords(holds: LinkValue, unit?: Unit): string {
  const { words } = KINDS[holds];
  return unit ? words.replace(/\S+$/, unit.symbol) : words;
}

export function valueRule(holds: LinkValue, { radio, modem }: LinkSource, place: string): ValueRule {
  const { isValid, linear } = KINDS[holds];
  const minRateBps = radio?.minRateBps ?? 0;
  const usable = (rateBps: number): number => (rateBps < minRateBps ? 0 : rateBps);
  const rule = { isValid, usable, refusal: refusalOf.bind(undefined, holds) };
  if (!linear) return { ...rule, rateBps: same };
  if (!radio) {
    const example = '"radio": { "bandwidthHz": 2e6, "noiseDbm": -91 }';
    throw new InputError(`Gains need a bandwidth and a noise power. Add ${example} to the problem file.`, place);
  }
  const [[quantity, toLinear], { noiseW }] = [linear, radio];
  const law = rateLaw({ bandwidthHz: radio.bandwidthHz, modem });
  if (quantity === "snr") return { ...rule, rateBps: (value) => law.rateBps(toLinear(value)) };
  if (quantity === "watts") return { ...rule, rateBps: (value) => law.rateBps(toLinear(value) / noiseW) };
  return { ...rule, rateBps: (value, powerW) => law.rateBps((powerW * toLinear(value)) / noiseW) };
}

function refusalOf(
  holds: LinkValue,
  value: number,
  isFirst: boolean,
  given: LinkDescription,
  place: string,
): InputError {
  const { expected, ifNegative } = KINDS[holds];
  const reason = `${expected}, but it is ${value}.`;
  const asMissing: Change = { missing: [...(given.missing ?? []), String(value)] };
  if (holds === "snr-db" && Number.isFinite(value)) {
    return new NeedsOptions(`${reason} If these are linear, set holds to "snr".`, place, [{ holds: "snr" }, asMissing]);
  }
  // An SNR in dB is positive in places, where a gain in dB is negative throughout.
  if (ifNegative && value < 0 && value > -1000 && (isFirst || holds === "snr")) {
    const kind = { "gain-db": "gains in dB", "snr-db": "in dB" }[ifNegative as string] ?? "in dBm";
    const sign = holds === "path-loss-db" ? " A negative loss is a gain, as some simulators write it." : "";
    const hint = `${sign} If these are ${kind}, set holds to "${ifNegative}".`;
    return new NeedsOptions(
      reason + hint,
      place,
      [ifNegative, ...(holds === "gain" ? ["received-dbm" as const] : [])].map((kind) => ({ holds: kind })),
    );
  }
  return new NeedsOptions(`${reason} If that means no link, say so with missing (--missing).`, place, [asMissing]);
}

/** The problem with what later notes and replays should know of the radio that gave its rates. */
export function withRadio(problem: Problem, holds: LinkValue, { radio, modem }: LinkSource): Problem {
  if (!radio || holds === "rate") {
    return withNotes(problem, modem ? [note("no-effect", "The links hold rates, so the modem changes nothing.")] : []);
  }
  const radios = [{ band: "", bandwidthHz: radio.bandwidthHz, ...(modem && { modem }) }];
  const notes = modem ? [note("file-read", `The rates are those of ${describeModem(modem)}.`)] : [];
  return withNotes({ ...problem, radios }, notes);
}

export function dbmToW(dbm: number): number {
  return fromDb(dbm - 30);
}

/** No radio link is as clean as this. */
const MOST_SNR_DB = 150;
/** A log whose best rate is under this more likely counts in kbit/s or Mbit/s. */
const SLOW_BPS = 1000;

/** Warns of rates with no unit that are too small to be in bit/s. */
export function doubtsAboutRates(title: string, largestBps: number): Note[] {
  if (!(largestBps > 0 && largestBps < SLOW_BPS)) return [];
  const text =
    `"${title}" names no unit, so it was read in bit/s, and its best rate is then ${largestBps} bit/s. ` +
    `Put the unit in its name, as in "${title} (Mbit/s)", or confirm bit/s with --holds rate.`;
  return [note("doubtful-values", text)];
}

/** Warns of a likely mix-up of units: no passive channel amplifies, and no receiver at sea gets a milliwatt. */
export function doubtsAboutSize(holds: LinkValue, largestValue: number, name: string): Note[] {
  const [quantity, toLinear = same] = KINDS[holds].linear ?? [];
  const largest = toLinear(largestValue);
  const doubt = (text: string): Note[] => [
    note("doubtful-values", `${name} was read as "${holds}", and ${largestValue} is then ${text}`),
  ];
  const orMissing = "If a value stands for no sample, list it in missing (--missing).";
  if (quantity === "gain" && holds !== "path-loss-db" && largest > 1) {
    return doubt('a gain above 1. Unless the gains are relative to the noise, set holds to "path-loss-db" or "rate".');
  }
  if (quantity === "watts" && largest >= dbmToW(0)) return doubt(`a milliwatt or more. Check the unit. ${orMissing}`);
  if (holds === "snr-db" && largestValue > MOST_SNR_DB) {
    return doubt(`beyond any radio. If the values are linear, set holds to "snr". ${orMissing}`);
  }
  return [];
}
