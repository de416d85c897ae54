import { fromDb } from "../../model/math";
import { note, type Note } from "../../model/notes";
import { rateLaw } from "../../propagation/rate";
import { InputError } from "../../model/errors";
import type { DatasetRadio, LinkValue } from "./link-source";

/** How one kind of value becomes a rate. */
export interface ValueRule {
  isValid(value: number): boolean;
  /** Why `isValid` said no. */
  complaint(value: number): string;
  /** 0 where there is no link. */
  rateBps(value: number, powerW: number): number;
}

interface Kind {
  readonly isValid: (value: number) => boolean;
  readonly expected: string;
  readonly toGain?: (value: number) => number;
  /** Whether the "gain" is already the signal-to-noise ratio. */
  readonly isSnr?: boolean;
}

const isAmount = (value: number): boolean => value >= 0 && value < Infinity;

// In dB, the logarithm of a zero gain is the one infinity that makes sense.
const KINDS: Record<LinkValue, Kind> = {
  rate: { isValid: isAmount, expected: "A rate must be finite and 0 or more" },
  gain: { isValid: isAmount, expected: "A linear gain must be finite and 0 or more", toGain: (gain) => gain },
  "gain-db": {
    isValid: (db) => db < Infinity,
    expected: "A gain in dB must be finite, or -Inf for no link",
    toGain: fromDb,
  },
  "path-loss-db": {
    isValid: (db) => db > 0,
    expected: "A path loss must be above 0 dB, or Inf for no link",
    toGain: (db) => fromDb(-db),
  },
  amplitude: { isValid: Number.isFinite, expected: "An amplitude must be finite", toGain: (h) => h * h },
  snr: { isValid: isAmount, expected: "A linear SNR must be finite and 0 or more", toGain: (snr) => snr, isSnr: true },
  "snr-db": {
    isValid: (db) => db < Infinity,
    expected: "An SNR in dB must be finite, or -Inf for no link",
    toGain: fromDb,
    isSnr: true,
  },
};

export function valueRule(holds: LinkValue, radio: DatasetRadio | undefined, place: string): ValueRule {
  const { isValid, expected, toGain, isSnr } = KINDS[holds];
  const minRateBps = radio?.minRateBps ?? 0;
  const usable = (rateBps: number): number => (rateBps < minRateBps ? 0 : rateBps);
  const complaint = (value: number): string => {
    const inDb = isSnr
      ? ' If these are in dB, set holds to "snr-db".'
      : ' If these are gains in dB, set holds to "gain-db".';
    const hint = toGain && value < 0 && value > -Infinity ? inDb : "";
    return `${expected}, but it is ${value}.${hint}`;
  };
  if (!toGain) return { isValid, complaint, rateBps: usable };
  if (!radio) {
    const example = '"radio": { "bandwidthHz": 2e6, "noiseDbm": -91 }';
    throw new InputError(`Gains need a bandwidth and a noise power. Add ${example} to the problem file.`, place);
  }
  const law = rateLaw(radio);
  return {
    isValid,
    complaint,
    rateBps: (value, powerW) => usable(law.rateBps(isSnr ? toGain(value) : (powerW * toGain(value)) / radio.noiseW)),
  };
}

export function dbmToW(dbm: number): number {
  return fromDb(dbm - 30);
}

/** Warns of a likely mix-up of units: no passive channel amplifies. */
export function doubtsAboutGain(holds: LinkValue, largestValue: number, name: string): Note[] {
  const gain = holds === "path-loss-db" || KINDS[holds].isSnr ? 0 : (KINDS[holds].toGain?.(largestValue) ?? 0);
  if (gain <= 1) return [];
  return [
    note(
      "doubtful-values",
      `${name} was read as "${holds}", and ${largestValue} is then a gain above 1. ` +
        'Unless the gains are relative to the noise, set holds to "path-loss-db" or "rate".',
    ),
  ];
}
