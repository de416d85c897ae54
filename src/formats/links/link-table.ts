import { stat } from "node:fs/promises";
import { readTable, type Table } from "../../files/table";
import { InputError } from "../../model/errors";
import { note, withNotes, type Note } from "../../model/notes";
import type { Problem, ProblemHeader } from "../../model/problem";
import { ProblemBuilder } from "../../model/problem-builder";
import { allNodes, isStation } from "../../model/roles";
import { bandReader, linkTableOptions, powerReader, valueColumn, type LinkRole } from "./link-columns";
import type { LinkSource } from "./link-source";
import { doubtsAboutGain, valueRule } from "./link-values";
import { nodeReader, readSlot } from "./node-column";
import { ValueRange } from "./value-names";

const FROM_ONE = 'If yours count from 1, write "links": { "file": ..., "firstSlot": 1 } in the problem file.';

/** Reads a long table with a row for each link. */
export async function readLinkTable(header: ProblemHeader, source: LinkSource, version: 1 | 2 = 1): Promise<Problem> {
  const fileBytes = (await stat(source.file).catch(() => undefined))?.size ?? 0;
  const senderPowerW = allNodes(header).map((node) => node.powerW);
  const readNode = nodeReader(header);
  let finish!: () => Problem;

  const notes = await readTable(source.file, linkTableOptions(source), (table) => {
    const { columns, name } = table;
    const { holds, scale } = valueColumn(table, source.holds);
    const rule = valueRule(holds, source.radio, name);
    const readPowerW = powerReader(table);
    const readBand = version === 1 ? () => 0 : bandReader(header, table);
    const lines = new LineIndex();
    const builder = new ProblemBuilder(header, {
      placeOfLink: (link) => `${name}, line ${lines.lineOf(link)}`,
      expectedLinks: estimateRows(table, fileBytes),
    });
    const range = new ValueRange();
    finish = () => {
      if (!source.holds) range.check(holds, table.header[columns.value], source.radio?.noiseW, name);
      return withNotes(builder.build(), [...doubtsAboutColumns(table), ...doubtsAboutGain(holds, range.largest, name)]);
    };

    return (row) => {
      const slot = readSlot(row, columns.slot, header.slots, source.firstSlot, FROM_ONE, source.slotStep);
      const from = readNode(row, columns.from);
      const to = readNode(row, columns.to);
      const value = row.number(columns.value) * scale;
      const endsAtStation = isStation(header, to);
      // A whole matrix written as rows has a diagonal, and gains towards the stations that version 1 has no use for.
      const isNoLink = from === to || (endsAtStation && (version === 1 || isStation(header, from)));
      if (isNoLink && (holds !== "rate" || value === 0)) return;
      if (endsAtStation && version === 1) {
        const way = 'For uploads, write "format": "sealane-problem/2" in the problem file.';
        throw new InputError(`"${header.stations[to].id}" is a station, and only ships receive. ${way}`, row.place);
      }
      if (!rule.isValid(value)) {
        if (Number.isNaN(value)) row.finite(columns.value);
        throw new InputError(rule.complaint(value), row.place);
      }
      range.add(value);
      const powerW = readPowerW(row) ?? senderPowerW[from];
      lines.add(row.line);
      builder.add(slot, from, to, rule.rateBps(value, powerW), powerW, readBand(row));
    };
  });
  return withNotes(
    finish(),
    notes.map((text) => note("file-read", text)),
  );
}

/** A close guess saves the builder from growing its columns again and again. */
function estimateRows({ sample }: Table<LinkRole>, fileBytes: number): number {
  const sampleBytes = sample.reduce((sum, cells) => sum + cells.join(",").length + 1, 0);
  return sampleBytes === 0 ? 0 : Math.ceil((fileBytes * sample.length) / sampleBytes);
}

function doubtsAboutColumns({ doubts, header, columns, name }: Table<LinkRole>): Note[] {
  return doubts.map(({ role, rivals }) => {
    const others = rivals.length > 0 ? `, and not "${rivals.join('" or "')}"` : "";
    return note("file-read", `${name}: used the column "${header[columns[role]]}"${others}.`);
  });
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
