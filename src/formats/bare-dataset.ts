import { existsSync } from "node:fs";
import { checkSchema, documentOf } from "../files/document";
import { checkHeader } from "../model/check-header";
import { checkProblemSize } from "../model/limits";
import { fromDb } from "../model/math";
import { note, noted, withNotes } from "../model/notes";
import type { Problem, ProblemHeader } from "../model/problem";
import { counted, prefixed, someIds } from "../text/wording";
import type { ExpectedShape } from "./arrays/axes";
import { asCall, asCommand, NeedsOptions, withAdvice } from "./links/advice";
import { openDataset } from "./links/dataset";
import { findLinkArray, readLinkArray, withValues } from "./links/link-array";
import { valueMeaning } from "./links/link-columns";
import { descriptionOf, type LinkRows, type LinkSource, type LinkValue } from "./links/link-source";
import { readModemOption } from "./links/read-links";
import { readLinkTable } from "./links/link-table";
import { DEFAULT_SLOT_SECONDS } from "./links/slotting";
import { nodesOfTable, outlineOfTable } from "./links/table-outline";
import { positiveQuantity, type LoadOptions } from "./load-options";
import { besideFile } from "./paths";

// The same as a scenario's. The noise is thermal, with a noise figure of 7 dB and a margin of 13 dB.
const DEFAULTS = {
  subcarriers: 10,
  stationW: 10,
  shipW: 1,
  bandwidthHz: 2e6,
  noiseWPerHz: fromDb(-184),
};
const EXAMPLE_DEMAND = "1 MB";

/** What a dataset itself says of its problem. */
interface Found {
  readonly stationIds: readonly string[];
  readonly shipIds: readonly string[];
  readonly slots: number;
  readonly slotSeconds?: number;
  readonly holds: LinkValue;
}

/** A table or an array with no problem file: its nodes and slots are found in it, and the rest is given or assumed. */
export function readBareDataset(data: string | LinkRows, options: LoadOptions): Promise<Problem> {
  return withAdvice(
    () => read(data, options),
    (change) => {
      const changed = { ...options, demand: options.demand ?? EXAMPLE_DEMAND, ...change };
      return typeof data === "string" ? asCommand(data, changed) : asCall(changed);
    },
  );
}

async function read(data: string | LinkRows, options: LoadOptions): Promise<Problem> {
  const { descriptionSchema } = await import("./links/schema.js");
  const description = checkSchema(descriptionSchema, documentOf(descriptionOf(options), "options"));
  const bandwidthHz = positiveQuantity(options.bandwidth, "frequency", "bandwidth") ?? DEFAULTS.bandwidthHz;
  const noiseW = positiveQuantity(options.noise, "power", "noise") ?? DEFAULTS.noiseWPerHz * bandwidthHz;
  const slotSeconds = positiveQuantity(options.slot, "duration", "slot");
  const origin = typeof data === "string" ? { file: data } : { file: "rows", rows: data };
  const modem = options.modem === undefined ? undefined : (await readModemOption(options.modem)).modem;
  const source = { ...description, ...origin, radio: { bandwidthHz, noiseW }, modem };

  const dataset = await openDataset(source);
  const demandBits = positiveQuantity(options.demand, "amount of data", "demand") ?? refuseWithoutDemand(source);
  const headerOf = (found: Found): ProblemHeader => {
    const { stationIds, shipIds, slots, holds } = found;
    const { subcarriers = DEFAULTS.subcarriers } = options;
    const length = found.slotSeconds ?? slotSeconds ?? DEFAULT_SLOT_SECONDS;
    const noise = holds.startsWith("snr") ? "" : ` and noise of ${(10 * Math.log10(noiseW) + 30).toFixed(1)} dBm`;
    const radio = holds === "rate" ? "" : `, ${prefixed(bandwidthHz, "Hz")}${noise}`;
    const assumed =
      `Read the values as "${holds}", for ${counted(shipIds.length, "ship")} in ${counted(slots, "slot")} ` +
      `with ${someIds(stationIds)} on shore. Used slots of ${length} s, ${counted(subcarriers, "subcarrier")}, ` +
      `${DEFAULTS.stationW} W on shore, ${DEFAULTS.shipW} W on board${radio}. A problem file can set each of these.`;
    const header = {
      slots,
      slotSeconds: length,
      subcarriers,
      stations: stationIds.map((id) => ({ id, powerW: DEFAULTS.stationW })),
      ships: shipIds.map((id) => ({ id, powerW: DEFAULTS.shipW, demandBits })),
      ...noted([note("file-read", assumed)]),
    };
    checkHeader(header, source.file);
    return header;
  };

  const shore = options.shore === undefined ? undefined : [options.shore].flat().map(String);
  if ("table" in dataset) {
    const { table } = dataset;
    const holds = valueMeaning(table, source);
    const outline = await outlineOfTable(source, table, { slotSeconds });
    const { slots, slotting } = outline;
    const nodes = nodesOfTable(outline, table, source, shore);
    const header = headerOf({ ...nodes, slots, slotSeconds: slotting?.slotSeconds, holds });
    return readLinkTable(header, source, table, shore ? 2 : 1, outline);
  }
  if (shore) throw new NeedsOptions('The option "shore" is for a table.', source.file, [{ shore: undefined }]);
  const array = findLinkArray(dataset.arrays, anySize(source), source);
  const { from, to, slot: slots } = array.lengths;
  const [stations, ships] = array.isShoreOnly ? [from, to] : [1, from - 1];
  checkProblemSize({ stations, ships, slots }, array.name);
  const numbered = (prefix: string, length: number): string[] => Array.from({ length }, (_, k) => `${prefix}${k + 1}`);
  const stationIds = stations === 1 ? ["BS"] : numbered("BS", stations);
  const filled = await withValues(array, source);
  const header = headerOf({ stationIds, shipIds: numbered("S", ships), slots, holds: filled.holds });
  const problem = await readLinkArray(header, filled, source);
  if (slotSeconds !== undefined || !array.array.axisNames?.includes("time")) return problem;
  const doubt = `The times along the axis "time" are not read, so each step was taken as ${DEFAULT_SLOT_SECONDS} s. Give its length as slot (--slot).`;
  return withNotes(problem, [note("ambiguous-layout", doubt)]);
}

/** Any three lengths could be stations × ships × slots, so several stations take the user's word on the axes. */
function anySize({ axes }: LinkSource): ExpectedShape {
  return {
    fits: ({ from, to, slot }) => to > 0 && slot > 0 && (from === to + 1 || (from === to && to > 1)),
    text: "(J + 1) × J × T",
    shoreOnly: ({ from, to, slot }) => (from === 1 || (from > 1 && axes?.length === 3)) && to > 0 && slot > 1,
    isOpen: true,
  };
}

function refuseWithoutDemand({ file, rows }: LinkSource): never {
  const beside = besideFile(file, "problem.json");
  const other = existsSync(beside) ? `, or give ${beside} instead` : ", or name this file in a problem file";
  const reason = `This holds links but no demands. Set demand (--demand) to the data for each ship${rows ? "" : other}.`;
  throw new NeedsOptions(reason, file, [{}]);
}
