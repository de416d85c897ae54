import { basename } from "node:path";
import { checkProblemSize } from "../../model/limits";
import { note, withNotes, type Note } from "../../model/notes";
import { nodeIds, type Problem, type ProblemHeader } from "../../model/problem";
import { ProblemBuilder } from "../../model/problem-builder";
import { allNodes } from "../../model/roles";
import { parseNumber } from "../../text/numbers";
import { counted } from "../../text/wording";
import { chooseLayout, fittingLayouts, type ExpectedShape, type Layout } from "../arrays/axes";
import { chooseArray, shapeText } from "../arrays/find-array";
import type { StoredArray, ValueAt } from "../arrays/stored-array";
import { NeedsOptions } from "./advice";
import { AXES, type LinkSource, type LinkValue } from "./link-source";
import { doubtsAboutSize, valueRule, valueWords, withRadio } from "./link-values";
import { meaningOf, namesNoChannel, ValueRange } from "./value-names";
import { converted, unitOf, type Unit } from "./value-units";

export interface LinkArray extends Layout {
  readonly array: StoredArray;
  readonly holds: LinkValue;
  readonly unit?: Unit;
  /** For messages, such as `channel.mat, beta`. */
  readonly name: string;
  /** Other orders of the axes that fit as well. */
  readonly rivals: readonly Layout[];
  /** Set once the array has been read. */
  readonly valueAt?: ValueAt;
}

/** Senders are the stations, then the ships. Receivers are the ships alone, or every node in a square matrix. */
export function shapeFor({ stations, ships, slots }: ProblemHeader): ExpectedShape {
  const nodes = stations.length + ships.length;
  return {
    fits: ({ from, to, slot }) => from === nodes && (to === ships.length || to === nodes) && slot === slots,
    text: `${nodes} × ${ships.length} × ${slots}`,
    shoreOnly: ({ from, to, slot }) => from === stations.length && to === ships.length && slot === slots,
  };
}

export function findLinkArray(arrays: readonly StoredArray[], expected: ExpectedShape, source: LinkSource): LinkArray {
  const fits = (array: StoredArray): boolean => fittingLayouts(array, expected, source.axes).length > 0;
  // A received power needs the noise to be known, so any other kind of channel is preferred to it.
  const promise = (array: StoredArray): number => {
    const holds = array.isComplex ? "amplitude" : meaningOf(titleOf(array, source));
    return holds ? (holds.startsWith("received") ? 2 : 3) : namesNoChannel(array.variable) ? 0 : 1;
  };
  const array = chooseArray(arrays, source.variable, fits, promise, source.file);
  const name = [source.file, array.variable].filter(Boolean).join(", ");
  if (promise(array) === 0 && !source.holds && !source.variable) {
    throw new NeedsOptions("By its name, this array is no channel. If it is one, set holds (--holds).", name, [
      { holds: "gain" },
    ]);
  }
  if (array.isComplex && source.holds && !["gain", "amplitude"].includes(source.holds)) {
    throw new NeedsOptions(`This array is complex, so it holds amplitudes, and not "${source.holds}".`, name, [
      { holds: undefined },
    ]);
  }
  const title = titleOf(array, source);
  const named = meaningOf(title.replace(/^.*\./, "")) ?? meaningOf(title);
  const holds = array.isComplex ? "amplitude" : (source.holds ?? named ?? "gain");
  return { array, name, holds, unit: unitOf(title, holds, name), ...chooseLayout(array, expected, source.axes, name) };
}

/** A file's one array is called by the file's name. A netCDF variable's unit completes its name. */
function titleOf({ variable, unit = "" }: StoredArray, { file }: LinkSource): string {
  return `${variable || basename(file).replace(/\.\w+$/, "")} ${unit}`.trim();
}

/** Many call a linear gain "path loss". Values that are all tiny can be nothing but gains, whatever their name. */
export async function withValues(found: LinkArray, source: LinkSource): Promise<LinkArray & { valueAt: ValueAt }> {
  if (found.valueAt) return { ...found, valueAt: found.valueAt };
  const valueAt = await found.array.read();
  const { from, to, slot } = found.lengths;
  let isGain = !source.holds && ["path-loss-db", "rate"].includes(found.holds);
  // A ship's entry for itself may be 1.
  for (let k = 0; isGain && k < from * to * slot; k++)
    isGain = valueAt(k) === 1 || !(valueAt(k) < 0 || valueAt(k) >= 1e-3);
  return isGain ? { ...found, valueAt, holds: "gain", unit: undefined } : { ...found, valueAt };
}

/** Reads β[i, j, t], or another value for each link. A ship's entry for itself is ignored. */
export async function readLinkArray(header: ProblemHeader, found: LinkArray, source: LinkSource): Promise<Problem> {
  const { array, name, lengths, strides, holds, unit, isShoreOnly, valueAt } = await withValues(found, source);
  const rule = valueRule(holds, source, name);
  const ids = nodeIds(header);
  const powerW = allNodes(header).map((node) => node.powerW);
  const firstReceiver = ids.length - lengths.to;
  const range = new ValueRange();
  const missing = (source.missing ?? []).map((cell) => parseNumber(String(cell)));
  if (array.hasGaps) missing.push(NaN);

  const forEachLink = (visit: (slot: number, from: number, to: number, rateBps: number) => void): void => {
    for (let slot = 0; slot < header.slots; slot++) {
      for (let to = header.stations.length; to < ids.length; to++) {
        const start = slot * strides.slot + (to - firstReceiver) * strides.to;
        for (let from = 0; from < lengths.from; from++) {
          if (from === to) continue;
          const stored = valueAt(start + from * strides.from);
          if (missing.includes(stored)) continue;
          const value = converted(stored, unit);
          if (!rule.isValid(value)) {
            const place = `${name}, from ${ids[from]} to ${ids[to]} in slot ${slot}`;
            throw rule.refusal(value, range.count === 0, source, place);
          }
          range.add(value);
          const rateBps = rule.usable(rule.rateBps(value, powerW[from]));
          if (rateBps > 0) visit(slot, from, to, rateBps);
        }
      }
    }
  };

  // Counting first refuses a problem that is too large before its links take any memory.
  let expectedLinks = 0;
  forEachLink(() => expectedLinks++);
  if (!source.holds) range.check(holds, titleOf(array, source), source.radio?.noiseW, name);
  checkProblemSize({ links: expectedLinks }, name);
  const builder = new ProblemBuilder(header, { expectedLinks, placeOfLink: () => name });
  forEachLink((slot, from, to, rateBps) => builder.add(slot, from, to, rateBps));
  const notes = [...layoutNotes(found, source), ...doubtsAboutSize(holds, range.largest, name)];
  if (holds === "gain" && !source.holds && !meaningOf(titleOf(array, source)))
    notes.push(...range.doubtsAboutAmplitudes(name));
  if (isShoreOnly) notes.push(note("file-read", `${name} has links from the shore alone, so no ship can relay.`));
  if (source.writtenFile === undefined && array.variable) {
    notes.push(
      note("file-read", `Took "${array.variable}" (${shapeText(array.shape)}) as ${valueWords(holds, unit)}.`),
    );
  }
  return withRadio(withNotes(builder.build(), notes), holds, source);
}

/** Says how the axes were read if nobody gave their order, and warns if another order fits too. */
function layoutNotes(found: LinkArray, source: LinkSource): Note[] {
  const { array, name, axes, rivals } = found;
  if (source.axes || (axes === AXES && rivals.length === 0)) return [];
  if (rivals.length === 0) return [note("file-read", `Read the axes of ${name} as ${axes.join(", ")}.`)];
  const reading = ({ lengths, isShoreOnly, axes: order }: Layout): string => {
    const ships = isShoreOnly || lengths.from > lengths.to ? lengths.to : lengths.to - 1;
    return `${counted(ships, "ship")} in ${counted(lengths.slot, "slot")} (--axes ${order.join()})`;
  };
  const text =
    `${name} is ${shapeText(array.shape)}, and was read as ${reading(found)}. ` +
    `It could also be ${rivals.map(reading).join(" or ")}. Set axes to say which.`;
  return [note("ambiguous-layout", text)];
}
