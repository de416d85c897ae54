// What a problem knows of the radios that gave its rates. `propagation/modem.ts` has the named modems' numbers.

export const MODEM_NAMES = ["shannon", "nr", "nr-table-1", "nr-table-2"] as const;
export type ModemName = (typeof MODEM_NAMES)[number];

/** min(log₂(1 + SNR / gap), maxEfficiency). With no `maxEfficiency` there is no ceiling. */
export interface GapModem {
  readonly gapDb: number;
  readonly maxEfficiency?: number;
}

/** A modulation and coding scheme: it carries `efficiency` bit/s/Hz from an SNR of `snrDb` up. */
export interface Scheme {
  readonly snrDb: number;
  readonly efficiency: number;
}

/** The fastest scheme that the SNR allows, and nothing below the first. The thresholds rise. */
export interface TableModem {
  readonly table: readonly Scheme[];
}

/** Plain data, so that it can be stored and sent to a worker. */
export type Modem = ModemName | GapModem | TableModem;

/** How the rates of one band were made from signal-to-noise ratios. */
export interface RadioFacts {
  /** The band's id. It is empty where the problem names no bands, or where one radio serves them all. */
  readonly band: string;
  /** Of one subcarrier. */
  readonly bandwidthHz: number;
  /** Absent if nobody chose one, so that the rates are Shannon's by default. */
  readonly modem?: Modem;
}

/** What a problem knows of the radio of the band with this id, if anything. */
export function radioFactsOf({ radios }: { radios?: readonly RadioFacts[] }, bandId: string): RadioFacts | undefined {
  return radios?.find(({ band }) => band === bandId || band === "");
}
