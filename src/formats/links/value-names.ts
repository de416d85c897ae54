import { InputError } from "../../model/errors";
import { wordsOf } from "../../files/words";
import { note, type Note } from "../../model/notes";
import { NeedsOptions } from "./advice";
import type { LinkValue } from "./link-source";

/** The words that tell each kind of value, and the kind if the name also has "dB". The first that matches decides. */
const NAME_SIGNS: readonly (readonly [RegExp, LinkValue | undefined, LinkValue?])[] = [
  [/\b(rates?|bitrate|datarate|capacity|throughput)|bps\b/, "rate"],
  [/\bsi?nrs?/, "snr", "snr-db"],
  [/loss|\bpl(db)?\b|attenuation/, "path-loss-db"],
  [/gain|beta|β/, "gain", "gain-db"],
  [/\b(rssi?|rsrp|prx|(rx|received) ?(power|pwr|level)).*\b(m ?)?(w|watts?)$/, "received-w"],
  [/\b(rssi?|rsrp|prx)(\b|\d)|\b(rx|received) ?(power|pwr|level|dbm)|^signal.* dbm$/, "received-dbm"],
  [/amplitude|magnitude|^(abs ?h|h ?(abs|mag|amp))$/, "amplitude"],
  [/\b(h|g|channel)\b/, undefined, "gain-db"],
];

/** What a name such as `pathLoss_dB`, `Rate (Mbit/s)` or `sim.beta` says that the values are, if it says. */
export function meaningOf(name: string): LinkValue | undefined {
  const words = wordsOf(
    name
      .replace(/dBW/g, "dBm")
      .replace(/dB/g, " db")
      .replace(/([kMG])(bps|bit|b\/s)/g, (unit) => ` ${unit.toLowerCase()}`),
  );
  const isDb = /db\b/.test(words);
  const [, linear, inDb = linear] = NAME_SIGNS.find(([sign]) => sign.test(words)) ?? [];
  return isDb ? inDb : linear;
}

/** Whether a name says that an array or a column is something other than a channel. */
export function namesNoChannel(name: string): boolean {
  return (
    /\b(dist\w*|pos|positions?|lat(itude)?|lon(gitude)?|times?|delay|demands?|mask|eta|schedule)\b/.test(
      wordsOf(name),
    ) && !meaningOf(name)
  );
}

// The words in the name of a column of ids, the best sign first. They shape advice and warnings, and give no role.
export const STATION_SIGNS = [/\b(station|cell|[eg] ?nb|gateway|gw|bs|ap|site) ?(id|name|eui)?$/];
export const SHIP_SIGNS = [
  /\b(ship|vessel|boat|buoy|mmsi|imsi) ?(id|name)?$/,
  /\b(ue|user|dev|device|node|terminal) ?(id|name|eui|addr(ess)?)?$/,
  /^rnti$/,
];

/** The first column whose name has one of the signs, or -1. */
export function columnWith(header: readonly string[], signs: readonly RegExp[]): number {
  const names = header.map(wordsOf);
  return signs.map((sign) => names.findIndex((name) => sign.test(name))).find((column) => column >= 0) ?? -1;
}

/** A loss of 80 dB. */
const STRONG_GAIN = 1e-8;

/** The spread of a dataset's values, by which a guess at their meaning is checked. */
export class ValueRange {
  count = 0;
  largest = -Infinity;
  private positive = 0;
  private aboveOne = 0;
  private strong = 0;

  add(value: number): void {
    this.count++;
    if (value > this.largest && value < Infinity) this.largest = value;
    if (value > 0) this.positive++;
    if (value > 1) this.aboveOne++;
    if (value > STRONG_GAIN) this.strong++;
  }

  /** Warns if values that are gains only by default look more like amplitudes, which no check can tell for sure. */
  doubtsAboutAmplitudes(name: string): Note[] {
    if (this.largest > 1 || this.strong <= this.positive / 2) return [];
    return [
      note(
        "doubtful-values",
        `most values of ${name} are over ${STRONG_GAIN}, which as a power gain suits a link of some 100 m. ` +
          'If they are amplitudes |h|, set holds (--holds) to "amplitude".',
      ),
    ];
  }

  /** Refuses a meaning that came from a name or a default, if the values cannot have it. */
  check(holds: LinkValue, name: string, noiseW: number | undefined, place: string): void {
    const refuse = (finding: string, ...choices: LinkValue[]): never => {
      const names = choices.map((choice) => `"${choice}"`).join(" or ");
      const changes = choices.map((choice) => ({ holds: choice }));
      throw new NeedsOptions(`${finding} Say what they are: set holds (--holds) to ${names}.`, place, changes);
    };
    const { largest } = this;
    if (holds === "rate" && /(bps|bits?|\bs|per) ?hz\b/.test(wordsOf(name))) {
      throw new InputError(
        "By their name these values are per hertz. Multiply them by the bandwidth, to get bit/s.",
        place,
      );
    }
    // No passive channel amplifies. Gains above 1 make sense only beside a noise power that is scaled to match.
    if (holds === "gain" && this.aboveOne > this.positive / 4 && largest / noiseW! > 1e9) {
      refuse(
        `These values reach ${largest}, which is too much for a gain.`,
        ...(largest < 300 ? (["path-loss-db", "snr-db", "snr"] as const) : (["rate", "snr"] as const)),
      );
    }
    if (holds === "path-loss-db" && (largest > 1e4 || (largest > 0 && largest < 1))) {
      const invert = largest > 1 ? " A linear loss must first be inverted, to give a gain." : "";
      refuse(`These values reach ${largest}, so they are no losses in dB.${invert}`, "gain", "path-loss-db");
    }
    if (holds === "snr" && largest > 0 && largest < 100 && !/lin/i.test(name)) {
      refuse("These signal-to-noise ratios could be linear or in dB.", "snr-db", "snr");
    }
    if (holds === "received-dbm" && this.positive > this.count / 2) {
      refuse(
        `These values reach ${largest}, which is too much for a received power in dBm.`,
        "received-w",
        "received-dbm",
      );
    }
  }
}
