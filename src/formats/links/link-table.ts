import { stat } from "node:fs/promises";
import type { Row } from "../../files/table";
import { encodingNotes } from "../../files/text";
import { InputError } from "../../model/errors";
import { note, withNotes, type Note } from "../../model/notes";
import type { Problem, ProblemHeader } from "../../model/problem";
import { ProblemBuilder } from "../../model/problem-builder";
import { allNodes, isStation } from "../../model/roles";
import { parseNumber } from "../../text/numbers";
import { positiveQuantity } from "../load-options";
import { NeedsOptions } from "./advice";
import { forEachLinkRow, refuseIdle, TIME_KEYS } from "./dataset";
import { bandReader, bareTitle, powerReader, valueMeaning, valueTitle, type LinkTable } from "./link-columns";
import type { LinkSource, LinkValue } from "./link-source";
import { doubtsAboutRates, doubtsAboutSize, valueRule, valueWords, withRadio } from "./link-values";
import { endsReader } from "./link-ends";
import { MixedLinks } from "./mixed-links";
import { readSlot } from "./node-column";
import { SlotMeans } from "./slot-means";
import { asTimes, type Slotting } from "./slotting";
import { coverageNotes, doubtsAboutColumns, understood } from "./table-notes";
import { outlineOfTable, refuseWithoutRows, type Outline } from "./table-outline";
import { columnWith, ValueRange } from "./value-names";
import { converted, unitOf } from "./value-units";

/** How loggers, pandas, R and spreadsheets write an empty cell. */
const NO_SAMPLE = /^(-?nan|#?n\/?a|null|none|-*)$/i;

/** Takes the rate of each row and value column, and makes the problem of them. */
interface Collector {
  /** The row's slot, or -1 to leave it out. */
  slotOf(row: Row): number;
  add(slot: number, from: number, to: number, rateBps: number, powerW: number, band: number, row: Row): void;
  build(notes: readonly Note[]): Problem;
}

/**
 * Reads a table's links for the nodes of `header`.
 * @param version That of the problem format. Links to a station came with version 2.
 * @param given The first pass, if it was needed to make the header.
 */
export async function readLinkTable(
  header: ProblemHeader,
  source: LinkSource,
  table: LinkTable,
  version: number,
  given?: Outline,
): Promise<Problem> {
  const { columns, name, values } = table;
  const holds = valueMeaning(table, source);
  const units = values.map(({ column }) => unitOf(table.header[column], holds, name));
  const rule = valueRule(holds, source, name);
  const outline = given ?? (table.clock?.counts === "slots" ? undefined : await outlineOfTable(source, table, header));
  const slotting = outline?.slotting;
  if (!slotting) refuseIdle(source, TIME_KEYS, "is for a column of times, but this table counts slots");
  const collector = slotting
    ? averaging(header, source, slotting, outline.rows * values.length, rule.usable)
    : await listing(header, source, table, rule.usable, outline && outline.rows * values.length);

  const senderPowerW = allNodes(header).map((node) => node.powerW);
  const receivePowerW = allNodes(header).map((node) => node.receivePowerW ?? 0);
  const ends = endsReader(header, table);
  const readPowerW = powerReader(table);
  const readBand = version === 1 ? () => 0 : bandReader(header, table);
  // A row of a list of links is there to give a value, so an empty one is a mistake. In a log, it is a lost sample.
  const isList = !slotting && columns.to >= 0;
  const readValue = valueReader(source, table, holds, isList);
  const mixed = slotting && new MixedLinks(table);
  const range = new ValueRange();
  let rows = 0;
  const text = await forEachLinkRow(source, table, (row) => {
    rows++;
    const slot = collector.slotOf(row);
    if (slot < 0) return;
    const from = ends.from(row);
    for (let k = 0; k < values.length; k++) {
      const to = ends.to(row, k);
      const endsAtStation = isStation(header, to);
      // A whole matrix written as rows has a diagonal, and gains towards the stations that version 1 has no use for.
      const isNoLink = from === to || (endsAtStation && (version === 1 || isStation(header, from)));
      if (isNoLink && holds !== "rate") continue;
      const value = converted(readValue(row, values[k].column), units[k]);
      if (Number.isNaN(value) || (isNoLink && value === 0)) continue;
      if (endsAtStation && version === 1) {
        const way = 'For uploads, write "format": "sealane-problem/2" in the problem file.';
        throw new InputError(`"${header.stations[to].id}" is a station, and only ships receive. ${way}`, row.place);
      }
      if (!rule.isValid(value)) throw rule.refusal(value, range.count === 0, source, row.place);
      range.add(value);
      // A link's power is that of both ends, and the sender's part gives its rate.
      const powerW = readPowerW(row) ?? senderPowerW[from] + receivePowerW[to];
      const rateBps = rule.rateBps(value, Math.max(0, powerW - receivePowerW[to]));
      const band = readBand(row);
      collector.add(slot, from, to, rateBps, powerW, band, row);
      mixed?.add(row, from, to, band);
    }
  });
  if (rows === 0) refuseWithoutRows(source, table);
  const title = valueTitle(table, source);
  if (range.count === 0 && !isList) throw new InputError(`"${title}" has no samples: every cell is empty.`, name);
  if (!source.holds) range.check(holds, table.header[values[0].column], source.radio?.noiseW, name);
  const isPlain = !given && isList && !source.where;
  const notes: Note[] = [
    ...(isPlain ? [] : [understood(table, source, valueWords(holds, units[0]), slotting)]),
    ...(outline?.notes ?? []),
    ...doubtsAboutColumns(table, source),
    ...(mixed?.notes() ?? []),
    ...(holds === "rate" && !isList && !source.holds && !units[0] ? doubtsAboutRates(title, range.largest) : []),
    ...doubtsAboutSize(holds, range.largest, name),
    ...encodingNotes(text).map((line) => note("file-read", line)),
  ];
  return withRadio(collector.build(notes), holds, source);
}

/** A function that reads a cell as a number, or as NaN if it stands for no sample. */
function valueReader(
  { missing = [] }: LinkSource,
  table: LinkTable,
  holds: LinkValue,
  isList: boolean,
): (row: Row, column: number) => number {
  const missingNumbers = missing.map((cell) => parseNumber(String(cell)));
  const missingTexts = missing.map((cell) => String(cell).toLowerCase());
  // Packet analysers write the unit in each cell.
  const unit = holds === "received-dbm" ? /(?<=\d) ?dBm$/ : holds.endsWith("-db") ? /(?<=\d) ?dB$/ : undefined;
  return (row, column) => {
    let value = row.number(column);
    if (Number.isNaN(value) && unit) value = parseNumber(row.text(column).replace(unit, ""), table.decimal);
    if (!Number.isNaN(value)) return missingNumbers.includes(value) ? NaN : value;
    const cell = row.text(column).trim();
    if (missingTexts.includes(cell.toLowerCase()) || (!isList && NO_SAMPLE.test(cell))) return NaN;
    const found = cell === "" ? "it is empty" : `it is "${cell.slice(0, 40)}"`;
    const reason = `${bareTitle(table.header[column])} must be a finite number, but ${found}.`;
    // A number with a unit or a slip of the keyboard is a sample, which must not be dropped.
    if (/^(?!#).*[\d,]/.test(cell) || cell.length > 40) throw new InputError(reason, row.place);
    throw new NeedsOptions(`${reason} If that means no link, say so with missing (--missing).`, row.place, [
      { missing: [...missing, cell] },
    ]);
  };
}

/** For a table of slot numbers, which lists each link once. */
async function listing(
  header: ProblemHeader,
  source: LinkSource,
  table: LinkTable,
  usable: (rateBps: number) => number,
  expectedLinks?: number,
): Promise<Collector> {
  const { clock, name } = table;
  const { firstSlot = 0 } = source;
  const lines = new LineIndex();
  const builder = new ProblemBuilder(header, {
    placeOfLink: (link) => `${name}, line ${lines.lineOf(link)}`,
    expectedLinks: expectedLinks ?? (await estimateLinks(table, source.file)),
  });
  let rows = 0;
  return {
    slotOf(row) {
      if (!clock) {
        if (rows < header.slots) return rows++;
        throw new InputError(`Each row is a slot, and the problem has only ${header.slots}.`, row.place);
      }
      try {
        return readSlot(row, clock.column, header.slots, firstSlot);
      } catch (error) {
        const { reason } = error as InputError;
        const written = row.number(clock.column);
        if (written === header.slots && firstSlot === 0) throw new NeedsOptions(reason, row.place, [{ firstSlot: 1 }]);
        if (Number.isInteger(written) || !/\d/.test(row.text(clock.column))) throw error;
        throw new NeedsOptions(`${reason} It may be a time.`, row.place, [asTimes(table, source)]);
      }
    },
    add(slot, from, to, rateBps, powerW, band, row) {
      lines.add(row.line);
      builder.add(slot, from, to, usable(rateBps), powerW, band);
    },
    build(notes) {
      try {
        return withNotes(builder.build(), notes);
      } catch (error) {
        // A simulator's "slot" starts again in each frame, and its trace then has a time as well.
        const time = columnWith(table.header, [/\btime(?! ?slot)|^t$/]);
        if (!(error instanceof InputError) || !clock || time < 0) throw error;
        const reason = `${error.reason}. Samples are averaged only in a table of times.`;
        throw new NeedsOptions(reason, error.place!, [asTimes(table, source, time)]);
      }
    },
  };
}

/** For a table of times, where a link may have any number of samples in a slot. */
function averaging(
  header: ProblemHeader,
  source: LinkSource,
  slotting: Slotting,
  mostSamples: number,
  usable: (rateBps: number) => number,
): Collector {
  const fillSeconds = positiveQuantity(source.fillGaps, "duration", "fillGaps") ?? 0;
  const fillSlots = Math.floor(fillSeconds / slotting.slotSeconds + 1e-9);
  const means = new SlotMeans(mostSamples);
  return {
    slotOf: slotting.rowSlots(),
    add: (slot, from, to, rateBps, powerW, band) => means.add(slot, from, to, rateBps, powerW, band),
    build(notes) {
      const builder = new ProblemBuilder(header, { placeOfLink: () => source.file, expectedLinks: means.mostLinks });
      const coverage = means.forEach(fillSlots, (slot, { from, to, band, powerW }, rateBps) => {
        if (usable(rateBps) > 0) builder.add(slot, from, to, rateBps, powerW, band);
      });
      return withNotes(builder.build(), [...notes, ...coverageNotes(coverage, slotting)]);
    },
  };
}

/** A close guess saves the builder from growing its columns again and again. */
async function estimateLinks({ sample, values }: LinkTable, file: string): Promise<number> {
  const fileBytes = (await stat(file).catch(() => undefined))?.size ?? 0;
  const sampleBytes = sample.reduce((sum, cells) => sum + cells.join(",").length + 1, 0);
  return sampleBytes === 0 ? 0 : Math.ceil((fileBytes * sample.length) / sampleBytes) * values.length;
}

/** The line of each link, kept only where the numbering jumps, since most files have one link on every line. */
class LineIndex {
  private count = 0;
  private offset = NaN;
  private readonly firstLinks: number[] = [];
  private readonly offsets: number[] = [];

  add(line: number): void {
    if (line - this.count !== this.offset) {
      this.offset = line - this.count;
      this.firstLinks.push(this.count);
      this.offsets.push(this.offset);
    }
    this.count++;
  }

  lineOf(link: number): number {
    const after = this.firstLinks.findIndex((first) => first > link);
    return link + this.offsets[(after < 0 ? this.offsets.length : after) - 1];
  }
}
