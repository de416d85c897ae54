import { fromDb } from "../model/math";
import { existsSync } from "node:fs";
import { note, noted } from "../model/notes";
import { counted, prefixed, someIds } from "../text/wording";
import { checkHeader } from "../model/check-header";
import { InputError } from "../model/errors";
import { checkProblemSize } from "../model/limits";
import type { Problem, ProblemHeader } from "../model/problem";
import type { ExpectedShape } from "./arrays/axes";
import { listArrays } from "./arrays/find-array";
import { findLinkArray, readLinkArray, withValues } from "./links/link-array";
import { readLinkTable } from "./links/link-table";
import { outlineOfTable, type Outline } from "./links/table-outline";
import { positiveQuantity, type LoadOptions } from "./load-options";
import { besideFile } from "./paths";

// The same as a scenario's. The noise is thermal, with a noise figure of 7 dB and a margin of 13 dB.
const DEFAULTS = {
  slotSeconds: 60,
  subcarriers: 10,
  stationW: 10,
  shipW: 1,
  bandwidthHz: 2e6,
  noiseWPerHz: fromDb(-184),
};

const ONE_STATION: ExpectedShape = {
  fits: ({ from, to, slot }) => to > 0 && slot > 0 && (from === to + 1 || (from === to && to > 1)),
  text: "(J + 1) × J × T. With several stations, name the array in a problem file",
  shoreOnly: ({ from, to, slot }) => from === 1 && to > 0 && slot > 1,
};

/** A table or an array with no problem file: its nodes and slots are found in it, and the rest is given or assumed. */
export async function readBareDataset(file: string, options: LoadOptions): Promise<Problem> {
  const { holds, variable, axes, decimal, encoding } = options;
  const demandBits = positiveQuantity(options.demand, "amount of data", "demand") ?? refuseWithoutDemand(file);
  const bandwidthHz = positiveQuantity(options.bandwidth, "frequency", "bandwidth") ?? DEFAULTS.bandwidthHz;
  const noiseW = positiveQuantity(options.noise, "power", "noise") ?? DEFAULTS.noiseWPerHz * bandwidthHz;
  const givenSlotSeconds = positiveQuantity(options.slot, "duration", "slot");
  const { subcarriers = DEFAULTS.subcarriers } = options;
  const source = { file, holds, variable, axes, decimal, encoding, radio: { bandwidthHz, noiseW } };

  const headerOf = (outline: Outline): ProblemHeader => {
    const { clock } = outline;
    const slotSeconds = givenSlotSeconds ?? clock?.stepSeconds ?? DEFAULTS.slotSeconds;
    const noise = outline.holds.startsWith("snr")
      ? ""
      : ` and noise of ${(10 * Math.log10(noiseW) + 30).toFixed(1)} dBm`;
    const radio = `, ${prefixed(bandwidthHz, "Hz")}${noise}`;
    const assumed =
      `Read the values as "${outline.holds}", for ${counted(outline.shipIds.length, "ship")} in ` +
      `${counted(outline.slots, "slot")} with ${someIds(outline.stationIds)} on shore. ` +
      `Used slots of ${slotSeconds} s, ${subcarriers} subcarriers, ${DEFAULTS.stationW} W on shore, ` +
      `${DEFAULTS.shipW} W on board${outline.holds === "rate" ? "" : radio}. A problem file can set each of these.`;
    const stations = outline.stationIds.map((id) => ({ id, powerW: DEFAULTS.stationW }));
    const ships = outline.shipIds.map((id) => ({ id, powerW: DEFAULTS.shipW, demandBits }));
    const notes = [assumed];
    if (clock) notes.push(`Took "${clock.column}" as a time in seconds, with a slot every ${clock.stepSeconds}.`);
    const header = {
      slots: outline.slots,
      slotSeconds,
      subcarriers,
      stations,
      ships,
      ...noted(notes.map((text) => note("file-read", text))),
    };
    checkHeader(header, file);
    return header;
  };

  const arrays = await listArrays(file);
  if (!arrays) {
    const outline = await outlineOfTable(source);
    const { firstSeconds: firstSlot, stepSeconds: slotStep } = outline.clock ?? {};
    return readLinkTable(headerOf(outline), { ...source, firstSlot, slotStep });
  }
  const found = findLinkArray(arrays, ONE_STATION, source);
  const [ships, slots] = [found.isShoreOnly ? found.lengths.to : found.lengths.from - 1, found.lengths.slot];
  checkProblemSize({ ships, slots }, found.name);
  const shipIds = Array.from({ length: ships }, (_, ship) => `S${ship + 1}`);
  const read = await withValues(found, source);
  return readLinkArray(headerOf({ stationIds: ["BS"], shipIds, slots, holds: read.holds }), read, source);
}

function refuseWithoutDemand(file: string): never {
  const beside = besideFile(file, "problem.json");
  const other = existsSync(beside) ? `or give ${beside} instead` : "or name this file in a problem file";
  throw new InputError(`This file holds links but no demands. Set demand (--demand "500 MB"), ${other}.`, file);
}
