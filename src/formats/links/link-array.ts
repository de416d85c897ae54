import { basename } from "node:path";
import { InputError } from "../../model/errors";
import { checkProblemSize } from "../../model/limits";
import { note, withNotes } from "../../model/notes";
import { nodeIds, type Problem, type ProblemHeader } from "../../model/problem";
import { ProblemBuilder } from "../../model/problem-builder";
import { allNodes } from "../../model/roles";
import { chooseLayout, fittingLayouts, type ExpectedShape, type Layout } from "../arrays/axes";
import { chooseArray } from "../arrays/find-array";
import type { StoredArray, ValueAt } from "../arrays/stored-array";
import { AXES, type LinkSource } from "./link-source";
import { doubtsAboutGain, valueRule } from "./link-values";
import { meaningOf, namesNoChannel, ValueRange, type Meaning } from "./value-names";

export interface LinkArray extends Layout, Meaning {
  readonly array: StoredArray;
  /** For messages, such as `channel.mat, beta`. */
  readonly name: string;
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
  // A .npy file's one array is called by the file's name.
  const nameOf = ({ variable }: StoredArray): string => variable || basename(source.file).replace(/\.\w+$/, "");
  const promise = (array: StoredArray): number =>
    array.isComplex || meaningOf(nameOf(array)) ? 2 : namesNoChannel(array.variable) ? 0 : 1;
  const array = chooseArray(arrays, source.variable, fits, promise, source.file);
  const name = [source.file, array.variable].filter(Boolean).join(", ");
  if (promise(array) === 0 && !source.holds && !source.variable) {
    throw new InputError("By its name, this array is no channel. If it is one, set holds (--holds).", name);
  }
  if (array.isComplex && source.holds && !["gain", "amplitude"].includes(source.holds)) {
    throw new InputError(`This array is complex, so it holds amplitudes, and not "${source.holds}".`, name);
  }
  const named = meaningOf(nameOf(array).replace(/^.*\./, "")) ?? meaningOf(nameOf(array));
  const holds = array.isComplex ? "amplitude" : (source.holds ?? named?.holds ?? "gain");
  const scale = named?.holds === holds ? named.scale : 1;
  return { array, name, holds, scale, ...chooseLayout(array, expected, source.axes, name) };
}

/** Many call a linear gain "path loss". Values that are all tiny can be nothing but gains, whatever their name. */
export async function withValues(found: LinkArray, source: LinkSource): Promise<LinkArray & { valueAt: ValueAt }> {
  if (found.valueAt) return { ...found, valueAt: found.valueAt };
  const valueAt = await found.array.read();
  const { from, to, slot } = found.lengths;
  let isGain = !source.holds && ["path-loss-db", "rate"].includes(found.holds);
  // A ship's entry for itself may be 1.
  for (let k = 0; isGain && k < from * to * slot; k++)
    isGain = valueAt(k) === 1 || (valueAt(k) >= 0 && valueAt(k) < 1e-3);
  return isGain ? { ...found, valueAt, holds: "gain", scale: 1 } : { ...found, valueAt };
}

/** Reads β[i, j, t], or another value for each link. A ship's entry for itself is ignored. */
export async function readLinkArray(header: ProblemHeader, found: LinkArray, source: LinkSource): Promise<Problem> {
  const { array, name, axes, lengths, strides, holds, scale, isShoreOnly, valueAt } = await withValues(found, source);
  const rule = valueRule(holds, source.radio, name);
  const ids = nodeIds(header);
  const powerW = allNodes(header).map((node) => node.powerW);
  const firstReceiver = ids.length - lengths.to;
  const range = new ValueRange();

  const forEachLink = (visit: (slot: number, from: number, to: number, rateBps: number) => void): void => {
    for (let slot = 0; slot < header.slots; slot++) {
      for (let to = header.stations.length; to < ids.length; to++) {
        const start = slot * strides.slot + (to - firstReceiver) * strides.to;
        for (let from = 0; from < lengths.from; from++) {
          if (from === to) continue;
          const value = valueAt(start + from * strides.from) * scale;
          if (!rule.isValid(value)) {
            throw new InputError(rule.complaint(value), `${name}, from ${ids[from]} to ${ids[to]} in slot ${slot}`);
          }
          range.add(value);
          const rateBps = rule.rateBps(value, powerW[from]);
          if (rateBps > 0) visit(slot, from, to, rateBps);
        }
      }
    }
  };

  // Counting first refuses a problem that is too large before its links take any memory.
  let expectedLinks = 0;
  forEachLink(() => expectedLinks++);
  if (!source.holds) range.check(holds, array.variable || basename(source.file), source.radio?.noiseW, name);
  checkProblemSize({ links: expectedLinks }, name);
  const builder = new ProblemBuilder(header, { expectedLinks, placeOfLink: () => name });
  forEachLink((slot, from, to, rateBps) => builder.add(slot, from, to, rateBps));
  const notes = doubtsAboutGain(holds, range.largest, name);
  if (holds === "gain" && !source.holds && !meaningOf(array.variable || basename(source.file)))
    notes.push(...range.doubtsAboutAmplitudes(name));
  if (isShoreOnly) notes.unshift(note("file-read", `${name} has links from the shore alone, so no ship can relay.`));
  const stored = axes.slice(0, array.shape.length).join(", ");
  if (!source.axes && axes !== AXES)
    notes.unshift(note("file-read", `Read the axes of ${name} as ${stored}, from its shape.`));
  return withNotes(builder.build(), notes);
}
