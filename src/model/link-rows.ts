import { checkHeader } from "./check-header";
import { checkedProblem } from "./checked-problem";
import { InputError } from "./errors";
import { checkColumnCount, checkLinkColumns, linkText, whyBadValue } from "./link-columns";
import { withNotes } from "./notes";
import {
  bandNumber,
  unknownBandText,
  nodeIds,
  nodeNumbers,
  subcarriersIn,
  type Band,
  type LinearConstraint,
  type Problem,
  type ProblemHeader,
} from "./problem";
import { ProblemBuilder } from "./problem-builder";
import { checkKeys, StrayKeys } from "./stray-keys";

/** A link by the ids of its ends. `powerW` defaults to the sender's, plus the receiver's `receivePowerW`. */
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

/** A link of a problem, as `linksInSlot` and the functions of a constraint or a cost get it. */
export type WholeLinkRow = BandLinkRow & { readonly powerW: number };

/** A user's own rule: the sum over all links of coefficient × η stays within its limits. */
export interface LinkConstraint extends Omit<LinearConstraint, "coefficients"> {
  /** What a whole slot on the link adds to the sum. It is called once for each link, and must give a finite number. */
  readonly coefficient: (link: WholeLinkRow) => number;
}

/** A user's own constraints and cost, as functions of a link. */
export interface LinkRules {
  /** They add to the problem's constraints. One with the name of an earlier one takes its place. */
  readonly constraints?: readonly (LinkConstraint | LinearConstraint)[];
  /**
   * What a whole slot on the link costs, in place of its weighted joules. It is called once for each link, and must give
   * a finite number of 0 or more. `null` goes back to the weighted joules.
   */
  readonly cost?: ((link: WholeLinkRow) => number) | null;
}

type Spectrum = { readonly subcarriers: number } | { readonly subcarriers?: number; readonly bands: readonly Band[] };

/**
 * Makes and checks a problem from plain objects. It takes `subcarriers` or `bands`.
 * A key that Sealane does not know is kept and not used, with a warning if it looks mistyped.
 */
export function createProblem(
  description: Omit<ProblemHeader, "subcarriers" | "constraints"> &
    Spectrum &
    LinkRules & { readonly links: Iterable<BandLinkRow> },
): Problem {
  const { links, constraints, cost, ...rest } = description;
  const header = { ...rest, subcarriers: rest.subcarriers ?? (rest.bands && subcarriersIn(rest.bands))! };
  const builder = new ProblemBuilder(header);
  const numbers = nodeNumbers(header);
  let row = 0;
  const nodeOf = (id: string): number => {
    const node = numbers.get(id);
    if (node === undefined) throw new InputError(`"${id}" is no station or ship of this problem`, `links[${row}]`);
    return node;
  };
  const stray = new StrayKeys();
  stray.checkHeader(header);
  for (const link of links) {
    stray.check("link", link, row);
    const band = bandNumber(header, link.band);
    if (band < 0) throw new InputError(unknownBandText(header, link.band), `links[${row}]`);
    builder.add(link.slot, nodeOf(link.from), nodeOf(link.to), link.rateBps, link.powerW, band);
    row++;
  }
  return withNotes(withLinkRules(builder.build(), { constraints, cost }), stray.notes());
}

/** The links of one slot, as plain objects. */
export function linksInSlot(source: Problem, slot: number): WholeLinkRow[] {
  const problem = checkedProblem(source);
  const { slotStart } = problem.links;
  const rowOf = rowMaker(problem);
  const rows = [];
  for (let link = slotStart[slot]; link < slotStart[slot + 1]; link++) rows.push(rowOf(link));
  return rows;
}

function rowMaker(problem: Problem): (link: number) => WholeLinkRow {
  const { slot, from, to, band, rateBps, powerW } = problem.links;
  const ids = nodeIds(problem);
  return (link) => {
    const row = {
      slot: slot[link],
      from: ids[from[link]],
      to: ids[to[link]],
      rateBps: rateBps[link],
      powerW: powerW[link],
    };
    return problem.bands ? { ...row, band: problem.bands[band[link]].id } : row;
  };
}

const CONSTRAINT_KEYS = ["name", "coefficient", "coefficients", "atMost", "atLeast"];

/** Evaluates the user's functions on the problem's links, and keeps the numbers, so that the problem can be stored. */
export function withLinkRules(problem: Problem, { constraints: given = [], cost }: LinkRules): Problem {
  if (!Array.isArray(given))
    throw new InputError("must be a list of { name, coefficient, atMost, atLeast }", "constraints");
  given.forEach((one, index) => checkKeys(one, CONSTRAINT_KEYS, "key", `constraints[${index}]`));
  checkHeader({ ...problem, constraints: given });
  const byName = new Map(problem.constraints?.map((one) => [one.name, one]));
  const count = byName.size + given.filter(({ name }) => !byName.has(name)).length;
  checkColumnCount(count, problem.links.count, "constraints");
  given.forEach(({ coefficient, ...rest }, index) => {
    const isEvaluated = coefficient === undefined && rest.coefficients !== undefined;
    const key = `constraints[${index}].coefficient`;
    byName.set(
      rest.name,
      isEvaluated ? rest : { ...rest, coefficients: evaluated(problem, coefficient, key, "coefficient") },
    );
  });
  const { linkCost: earlierCost, ...rest } = problem;
  const linkCost =
    cost === undefined ? earlierCost : cost === null ? undefined : evaluated(problem, cost, "cost", "cost");
  const changed = {
    ...rest,
    ...(byName.size > 0 && { constraints: [...byName.values()] }),
    ...(linkCost && { linkCost }),
  };
  checkLinkColumns(changed);
  return given.length === 0 && cost === undefined ? problem : changed;
}

function evaluated(
  problem: Problem,
  valueOf: (link: WholeLinkRow) => number,
  key: string,
  kind: "coefficient" | "cost",
): Float64Array {
  if (typeof valueOf !== "function")
    throw new InputError("must be a function that takes a link and gives a number", key);
  const rowOf = rowMaker(problem);
  return new Float64Array(problem.links.count).map((_, link) => {
    const value = valueOf(rowOf(link));
    const reason = whyBadValue(value, kind);
    if (reason) throw new InputError(`${reason} for ${linkText(problem, link)}`, key);
    return value;
  });
}
