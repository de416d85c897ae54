import { note, type Note } from "../../model/notes";
import type { EtaByLink } from "../../model/schedule";
import { Kernel } from "../joint/bridge/kernel";
import { Network } from "../joint/network/network";
import { cheapestFlow } from "../joint/stages/flow";
import type { RelaxedSolution } from "../joint/stages/relaxation";
import { OPTIMAL_GAP, type SearchRun } from "../joint/search-run";
import { runToEnd } from "../shared/task";
import { toMatrix, type Matrix } from "./matrix";
import { Milp } from "./milp";
import { highsOptions, runHighs, SCALED_COST, TRUSTED_RANGE, type HighsNews } from "./run-highs";

export interface BranchAndCutOptions {
  readonly targetGap: number;
  /** Its prices leave out links that cannot be in a better schedule. */
  readonly relaxed?: RelaxedSolution;
  readonly shouldStop: () => boolean;
}

/** Hands the MILP to HiGHS, starting from the run's schedule. Returns whether HiGHS proved that there is none. */
export async function branchAndCut(run: SearchRun, options: BranchAndCutOptions): Promise<boolean> {
  const network = options.relaxed?.prices.network ?? new Network(run.problem);
  const start = run.schedule && network.etaByLinkOf(run.schedule);
  const links = start && options.relaxed ? usefulLinks(options.relaxed, start, run.energyJ) : allLinks(network);
  const { unitBits, range, widestNode } = dataScales(network, links);
  const matrix = toMatrix(new Milp(network, { links, withCuts: true, unitBits: (node) => unitBits[node] }));
  const unitJ = ((start ? run.energyJ : run.lowerBoundJ) || SCALED_COST) / SCALED_COST;
  matrix.colCost.forEach((costJ, column) => (matrix.colCost[column] = costJ / unitJ));

  const kernel = new Kernel(network);
  kernel.startPrices();
  const isTrusted = range <= TRUSTED_RANGE;
  let isInfeasible = false;
  const onNews = ({ solution, bound, isInfeasible: foundNone }: HighsNews): void => {
    if (solution) {
      // Only the seats are taken from HiGHS. The flow gives η free of its tolerances.
      kernel.seat(links.filter((_, k) => solution[2 * k + 1] > 0.5));
      run.offer(runToEnd(cheapestFlow(kernel)).schedule(), "branch and cut");
    }
    if (isTrusted && bound !== undefined && Number.isFinite(bound)) run.raiseBound(bound * unitJ);
    if (isTrusted && foundNone) isInfeasible = true;
    run.report("branch and cut");
  };
  await runHighs(
    {
      matrix,
      start: start && startValues(network, links, matrix, start),
      options: highsOptions(run.options, options.targetGap),
    },
    onNews,
    options.shouldStop,
  );
  const isProvedInfeasible = isInfeasible && run.schedule === undefined;
  const isSettled = isProvedInfeasible || run.gap <= options.targetGap + OPTIMAL_GAP;
  // A time limit explains itself, unless more time would not have helped.
  if (!isSettled && !(isTrusted && run.interruption))
    run.notes.push(noProofNote(isTrusted ? undefined : wideRangeText(network, range, widestNode)));
  return isProvedInfeasible;
}

/** Why `exact` ended without a proof, though it had the time. */
export function noProofNote(cause = "HiGHS finished, but its answer holds only within its own tolerances"): Note {
  return note("no-proof", `exact has no proof: ${cause}. Any schedule that it gives is verified, and its bound holds.`);
}

function wideRangeText(network: Network, range: number, widestNode: number): string {
  return (
    `the links and the demand of ship ${network.shipOf(widestNode).id} span ${Math.log10(range).toFixed(1)} orders of ` +
    `magnitude in bits, and HiGHS's tolerances void its proofs beyond ${Math.log10(TRUSTED_RANGE)}. ` +
    "Leaving out the slowest links may allow a proof"
  );
}

function allLinks({ links }: Network): Int32Array {
  return new Int32Array(links.count).map((_, link) => link);
}

/** Leaves out each link whose seat alone would lift the bound above a known schedule's energy. */
function usefulLinks({ prices, lowerBoundJ }: RelaxedSolution, known: EtaByLink, knownJ: number): Int32Array {
  return allLinks(prices.network).filter(
    (link) => known.has(link) || lowerBoundJ + prices.seatJ(link) - Math.max(0, prices.profitJ(link)) <= knownJ,
  );
}

/** A unit for each node's rows midway between its extremes, and the widest ratio of those extremes, with its node. */
function dataScales(network: Network, links: Int32Array): { unitBits: number[]; range: number; widestNode: number } {
  const least = new Float64Array(network.nodes).fill(Infinity);
  const most = new Float64Array(network.nodes);
  const include = (node: number, bits: number): void => {
    if (bits > 0) [least[node], most[node]] = [Math.min(least[node], bits), Math.max(most[node], bits)];
  };
  for (const link of links) {
    for (const node of [network.links.from[link], network.links.to[link]]) include(node, network.capacityBits(link));
  }
  let [range, widestNode] = [1, network.stations];
  const unitBits = Array.from(network.demandBits, (demandBits, node) => {
    if (node < network.stations) return 1;
    include(node, demandBits);
    if (most[node] / least[node] > range) [range, widestNode] = [most[node] / least[node], node];
    return Math.sqrt(least[node] * most[node]) || 1;
  });
  return { unitBits, range, widestNode };
}

/** The schedule as column values. Each buffer follows from its balance row, in which it is the last column. */
function startValues(network: Network, links: Int32Array, matrix: Matrix, etaByLink: EtaByLink): Float64Array {
  const { starts, indices, values, rowLower, rowUpper } = matrix;
  const columns = new Float64Array(matrix.colCost.length);
  links.forEach((link, k) => {
    const bits = (etaByLink.get(link) ?? 0) * network.links.rateBps[link] * network.problem.slotSeconds;
    if (bits > 0) columns.set([Math.min(1, bits / network.capacityBits(link)), 1], 2 * k);
  });
  rowLower.forEach((rightSide, row) => {
    if (rightSide !== rowUpper[row]) return;
    let [buffer, rest] = [0, rightSide];
    for (let at = starts[row]; at < starts[row + 1]; at++) {
      buffer = Math.max(buffer, indices[at]);
      rest -= values[at] * columns[indices[at]];
    }
    columns[buffer] = Math.max(0, rest);
  });
  return columns;
}
