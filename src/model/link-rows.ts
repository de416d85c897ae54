import { checkedProblem } from "./checked-problem";
import { InputError } from "./errors";
import { withNotes } from "./notes";
import {
  bandNumber,
  unknownBandText,
  nodeIds,
  nodeNumbers,
  subcarriersIn,
  type Band,
  type Problem,
  type ProblemHeader,
} from "./problem";
import { ProblemBuilder } from "./problem-builder";
import { StrayKeys } from "./stray-keys";

/** A link by the ids of its ends. `powerW` defaults to the sender's. */
export interface LinkRow {
  readonly slot: number;
  readonly from: string;
  readonly to: string;
  readonly rateBps: number;
  readonly powerW?: number;
}

export interface BandLinkRow extends LinkRow {
  /** Needed where there are several bands. */
  readonly band?: string;
}

type Spectrum = { readonly subcarriers: number } | { readonly subcarriers?: number; readonly bands: readonly Band[] };

/**
 * Makes and checks a problem from plain objects. It takes `subcarriers` or `bands`.
 * A key that Sealane does not know is kept and not used, with a warning if it looks mistyped.
 */
export function createProblem(
  description: Omit<ProblemHeader, "subcarriers"> & Spectrum & { readonly links: Iterable<BandLinkRow> },
): Problem {
  const { links, ...rest } = description;
  const header = { ...rest, subcarriers: rest.subcarriers ?? (rest.bands && subcarriersIn(rest.bands))! };
  const builder = new ProblemBuilder(header);
  const numbers = nodeNumbers(header);
  let row = 0;
  const nodeOf = (id: string): number => {
    const node = numbers.get(id);
    if (node === undefined) throw new InputError(`"${id}" is no station or ship of this problem`, `links[${row}]`);
    return node;
  };
  const stray = new StrayKeys(header);
  for (const link of links) {
    stray.check("link", link, row);
    const band = bandNumber(header, link.band);
    if (band < 0) throw new InputError(unknownBandText(header, link.band), `links[${row}]`);
    builder.add(link.slot, nodeOf(link.from), nodeOf(link.to), link.rateBps, link.powerW, band);
    row++;
  }
  return withNotes(builder.build(), stray.notes());
}

/** The links of one slot, as plain objects. */
export function linksInSlot(source: Problem, slot: number): (BandLinkRow & { readonly powerW: number })[] {
  const problem = checkedProblem(source);
  const { from, to, band, rateBps, powerW, slotStart } = problem.links;
  const ids = nodeIds(problem);
  const rows = [];
  for (let link = slotStart[slot]; link < slotStart[slot + 1]; link++) {
    const row = { slot, from: ids[from[link]], to: ids[to[link]], rateBps: rateBps[link], powerW: powerW[link] };
    rows.push(problem.bands ? { ...row, band: problem.bands[band[link]].id } : row);
  }
  return rows;
}
