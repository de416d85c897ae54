// What a real radio makes of a signal-to-noise ratio, in bit/s/Hz.
import { fromDb } from "../model/math";
import type { GapModem, Modem, ModemName, Scheme, TableModem } from "../model/radio";
import { counted, figure } from "../text/wording";

/** 256-QAM at a code rate of 948/1024: the top of table 2 of 3GPP TS 38.214. */
export const NR_MAX_EFFICIENCY = 7.4063;

// The downlink schemes of 5G NR (3GPP TS 38.214, tables 5.1.3.1-1 and -2), as [SNR in dB, bit/s/Hz]. Each SNR is the one
// at which 10% of the blocks fail, interpolated to about 1 dB from the curves of NVIDIA's Sionna (Apache 2.0, commit
// 20d2bca, code blocks of 2,000 bits). Schemes for which those curves give no threshold are left out.
// prettier-ignore
const NR_TABLE_1 = [
  [-1.6, 0.4902], [-1.6, 0.6016], [0.2, 0.7402], [1.3, 0.877], [2.0, 1.0273], [3.5, 1.1758], [3.8, 1.3262],
  [3.8, 1.3281], [5.4, 1.4766], [5.5, 1.6953], [7.2, 1.9141], [7.3, 2.1602], [9.1, 2.4062], [9.1, 2.5703],
  [9.2, 2.5664], [10.8, 2.7305], [10.9, 3.0293], [12.7, 3.3223], [12.7, 3.6094], [14.5, 3.9023], [14.6, 4.2129],
  [16.2, 4.5234], [17.0, 4.8164], [18.0, 5.1152], [19.3, 5.332], [19.8, 5.5547],
];
// prettier-ignore
const NR_TABLE_2 = [
  [-0.7, 0.6016], [1.2, 0.877], [2.7, 1.1758], [4.3, 1.4766], [5.9, 1.6953], [6.1, 1.9141], [7.5, 2.1602],
  [9.0, 2.4062], [9.1, 2.5703], [10.6, 2.7305], [10.7, 3.0293], [12.2, 3.3223], [13.6, 3.6094], [13.8, 3.9023],
  [15.3, 4.2129], [15.6, 4.5234], [16.9, 4.8164], [18.4, 5.1152], [18.6, 5.332], [19.9, 5.5547], [20.2, 5.8906],
  [21.7, 6.2266], [23.0, 6.5703], [23.3, 6.9141], [24.8, 7.1602],
];

const tableOf = (rows: number[][]): TableModem => ({
  table: rows.map(([snrDb, efficiency]) => ({ snrDb, efficiency })),
});

const NAMED: Record<ModemName, GapModem | TableModem> = {
  shannon: { gapDb: 0 },
  nr: { gapDb: 2.5, maxEfficiency: NR_MAX_EFFICIENCY },
  "nr-table-1": tableOf(NR_TABLE_1),
  "nr-table-2": tableOf(NR_TABLE_2),
};

/** The numbers that a name stands for. No modem is Shannon's. */
export function modemSpec(modem: Modem = "shannon"): GapModem | TableModem {
  return typeof modem === "string" ? NAMED[modem] : modem;
}

/** Whether rates stop rising with the SNR. If they do, a rate does not tell which SNR gave it. */
export function hasCeiling(modem?: Modem): boolean {
  const spec = modemSpec(modem);
  return "table" in spec || spec.maxEfficiency !== undefined;
}

/** A table without the schemes that are no faster than an earlier one, which no radio would choose. */
export function usefulSchemes({ table }: TableModem): Scheme[] {
  let fastest = 0;
  return table.filter(({ efficiency }) => efficiency > fastest && (fastest = efficiency));
}

/** NR's own table 1 falls by 0.15% where its modulation changes. */
const LEAST_SHARE_OF_PREVIOUS = 0.99;

/** Why a scheme cannot stand in a table after `previous`, if it cannot. */
export function schemeFault({ snrDb, efficiency }: Scheme, previous?: Scheme): string | undefined {
  const limit = Math.log2(1 + fromDb(snrDb));
  // A table of Shannon's own values, rounded to a few digits, is sound.
  if (efficiency > limit * (1 + 1e-3)) {
    const most = `${figure(limit)} bit/s/Hz at ${snrDb} dB`;
    return `has an efficiency of ${efficiency}, which is above Shannon's limit of ${most}. The SNR is in dB.`;
  }
  if (!previous) return undefined;
  const order = "List the schemes from the slowest to the fastest.";
  if (snrDb < previous.snrDb) return `is out of order: its SNR of ${snrDb} dB follows ${previous.snrDb} dB. ${order}`;
  const isSlower =
    snrDb === previous.snrDb
      ? efficiency <= previous.efficiency
      : efficiency < LEAST_SHARE_OF_PREVIOUS * previous.efficiency;
  if (isSlower) return `is out of order: its efficiency of ${efficiency} follows ${previous.efficiency}. ${order}`;
  return undefined;
}

/** Such as "the nr modem (2.5 dB from Shannon's rate, at most 7.41 bit/s/Hz)". */
export function describeModem(modem: Modem = "shannon"): string {
  if (modem === "shannon") return "Shannon's rate";
  const spec = modemSpec(modem);
  const shape = "table" in spec ? counted(spec.table.length, "scheme") : `${figure(spec.gapDb)} dB from Shannon's rate`;
  const most = "table" in spec ? usefulSchemes(spec).at(-1)!.efficiency : spec.maxEfficiency;
  const ceiling = most === undefined ? "no ceiling" : `at most ${figure(most)} bit/s/Hz`;
  return `${typeof modem === "string" ? `the ${modem}` : "your own"} modem (${shape}, ${ceiling})`;
}
