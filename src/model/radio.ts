// What a problem knows of the radios that gave its rates. `propagation/modem.ts` has the named modems' numbers.

/** The names of the built-in modems. */
export const MODEM_NAMES = ["shannon", "nr", "nr-table-1", "nr-table-2"] as const;
/**
 * A built-in modem. `shannon` is log₂(1 + SNR), and `nr` is a smooth curve that follows 5G NR. `nr-table-1` and
 * `nr-table-2` are NR's schemes up to 64-QAM and 256-QAM.
 */
export type ModemName = (typeof MODEM_NAMES)[number];

/** A modem whose efficiency in bit/s/Hz is min(log₂(1 + SNR / gap), maxEfficiency). */
export interface GapModem {
  /** How much more SNR it needs than Shannon's formula does. */
  readonly gapDb: number;
  /** The most that it carries, in bit/s/Hz. Default: no ceiling. */
  readonly maxEfficiency?: number;
}

/** A modulation and coding scheme: it carries `efficiency` bit/s/Hz from an SNR of `snrDb` up. */
export interface Scheme {
  /** The least SNR at which it works. */
  readonly snrDb: number;
  /** What it carries, in bit/s/Hz. */
  readonly efficiency: number;
}

/** A modem that uses the fastest scheme that the SNR allows, and carries nothing below the first. */
export interface TableModem {
  /** Its schemes, in rising order of SNR. */
  readonly table: readonly Scheme[];
}

/** What turns a signal-to-noise ratio into a rate. It is plain data, so that it can be stored and sent to a worker. */
export type Modem = ModemName | GapModem | TableModem;

/** How the rates of one band were made from signal-to-noise ratios. */
export interface RadioFacts {
  /** The band's id. It is empty where the problem names no bands, or where one radio serves them all. */
  readonly band: string;
  /** The bandwidth of one subcarrier. */
  readonly bandwidthHz: number;
  /** The modem. Absent if nobody chose one, so that the rates are Shannon's by default. */
  readonly modem?: Modem;
}

/** What a problem knows of the radio of the band with this id, if anything. */
export function radioFactsOf({ radios }: { radios?: readonly RadioFacts[] }, bandId: string): RadioFacts | undefined {
  return radios?.find(({ band }) => band === bandId || band === "");
}
