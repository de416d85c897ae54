import { wordsOf } from "../../files/words";
import { InputError } from "../../model/errors";
import type { LinkValue } from "./link-source";

/** A unit that a name states. A value times `scale`, plus `offsetDb`, is in the unit of its kind. */
export interface Unit {
  readonly symbol: string;
  readonly scale: number;
  readonly offsetDb: number;
}

const PREFIXES: Record<string, number> = { "": 1, k: 1e3, M: 1e6, G: 1e9 };
/** Only the case of the letters tells bytes from bits. `Bps` alone is as often a capitalised `bps`. */
const BYTES = /[kKMG]Bps|(?<![A-Z])[kKMG]?B(?:\/s| s-1)|ytes?([\W_]|[\W_]?[pP]er[\W_]?)[sS](ec|\b)/;

/** The unit in a name such as `DL (MB/s)` or `Prx_dBW`, unless the name has none for this kind of value. */
export function unitOf(name: string, holds: LinkValue, place: string): Unit | undefined {
  if (holds === "rate") return rateUnit(name);
  if (holds === "snr-db" && /db\W?hz/i.test(name)) {
    const way = "Subtract 10 log10 of the bandwidth in hertz, to get an SNR in dB.";
    throw new InputError(`By its unit, "${name}" is a ratio to the noise in one hertz. ${way}`, place);
  }
  if (holds === "received-dbm" && /dbw(?![a-z])/i.test(name)) return { symbol: "dBW", scale: 1, offsetDb: 30 };
  if (holds === "received-w" && /(^| )m ?w$/.test(wordsOf(name))) return { symbol: "mW", scale: 1e-3, offsetDb: 0 };
  return undefined;
}

function rateUnit(name: string): Unit | undefined {
  const words = wordsOf(name.replace(/[kMG]([bB]ps|bit|b\/s)/g, (unit) => ` ${unit.toLowerCase()}`));
  const match = /(?:\b|rate)([kmg]?) ?b(ps|it ?s|it\b|ytes? (per )?s| s\b)/.exec(words);
  if (!match) return undefined;
  const prefix = match[1] === "k" ? "k" : match[1].toUpperCase();
  const isBytes = BYTES.test(name);
  return { symbol: `${prefix}${isBytes ? "B" : "bit"}/s`, scale: PREFIXES[prefix] * (isBytes ? 8 : 1), offsetDb: 0 };
}

export function converted(value: number, unit?: Unit): number {
  return unit ? value * unit.scale + unit.offsetDb : value;
}
