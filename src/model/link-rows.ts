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

/** A link as a plain object: one node can send to another in one slot, at a known rate. */
export interface LinkRow {
  /** The slot, counted from 0. */
  readonly slot: number;
  /** The id of the sender. */
  readonly from: string;
  /** The id of the receiver. */
  readonly to: string;
  /** The rate while the link sends. A rate of 0 means that there is no link. */
  readonly rateBps: number;
  /**
   * The power that both ends draw while it sends. Default: the sender's `powerW` plus the receiver's `receivePowerW`.
   */
  readonly powerW?: number;
}

/** A link that can also name its band, as `createProblem` takes it. */
export interface BandLinkRow extends LinkRow {
  /** The id of its band. It is needed where the problem has several. */
  readonly band?: string;
}

/** A link of a problem, as `linksInSlot` and the functions of a constraint or a cost get it. */
export type WholeLinkRow = BandLinkRow & {
  /** The power that both ends draw while the link sends. */
  readonly powerW: number;
};

/**
 * A constraint of your own, written with a function. It limits a sum over all links: each link's coefficient times η,
 * the share of the slot in which that link sends.
 */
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

/** A problem's subcarriers: one number, or a number for each band. */
type Spectrum =
  | {
      /** N, the most links that can be in use in one slot. With `bands`, it may be left out. */
      readonly subcarriers: number;
    }
  | {
      /** N, the most links that can be in use in one slot. With `bands`, it may be left out. */
      readonly subcarriers?: number;
      /** The bands, each with its own subcarriers. */
      readonly bands: readonly Band[];
    };

/**
 * Makes a problem from plain objects, and checks it. Use it for a small example, or for rates that your own code
 * computes. A key that Sealane does not know is kept and not used, with a warning if it looks mistyped.
 *
 * @param description - The fields of a `Problem`, with `links` as rows. It needs `slots`, `slotSeconds`, `stations`,
 *   `ships`, `links`, and either `subcarriers` or `bands`. It takes `constraints` and `cost` as `editProblem` does.
 * @returns The problem, ready for `solve`.
 * @example
 * ```ts
 * const problem = createProblem({
 *   slots: 2,
 *   slotSeconds: 60,
 *   subcarriers: 1,
 *   stations: [{ id: "Shore", powerW: 10 }],
 *   ships: [{ id: "Ferry", powerW: 1, demandBits: 6e7 }],
 *   links: [
 *     { slot: 0, from: "Shore", to: "Ferry", rateBps: 1e6 },
 *     { slot: 1, from: "Shore", to: "Ferry", rateBps: 2e6 },
 *   ],
 * });
 * console.log((await solve(problem)).energyJ); // 300, for half of the faster slot
 * ```
 */
export function createProblem(
  description: Omit<ProblemHeader, "subcarriers" | "constraints"> &
    Spectrum &
    LinkRules & {
      /** The links that exist, in any order. */
      readonly links: Iterable<BandLinkRow>;
    },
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

/**
 * Lists the links of one slot as plain objects. They are easier to read than the arrays of `problem.links`, and slower.
 *
 * @param source - The problem.
 * @param slot - The slot, counted from 0.
 * @returns A row for each link, with its `powerW`, and with its `band` if the problem names bands.
 * @example
 * ```ts
 * const problem = await loadProblem("data/datasets/rates");
 * console.table(linksInSlot(problem, 0));
 * ```
 */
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
