import type { EtaByLink, Schedule } from "../../../model/schedule";
import type { Task } from "../../shared/task";
import type { Kernel } from "../bridge/kernel";

const VERTICES_BETWEEN_PAUSES = 512;

/** The min-cost flow of the kernel's seating, which gives the best η. Demand may go unmet at a penalty. */
export class SeatFlow {
  /** It is not balanced until `balance`. Starting from the relaxation's prices makes that quick, if they are near. */
  constructor(
    private readonly kernel: Kernel,
    penaltyJPerBit: (node: number) => number,
    fromPrices: boolean,
  ) {
    kernel.api.startFlow(fromPrices);
    for (const node of kernel.buffers) this.setPenalty(node, penaltyJPerBit(node));
    kernel.api.holdSurplus();
  }

  /** Energy plus penalties, once it is balanced. */
  get costJ(): number {
    return this.kernel.api.flowCostJ.value;
  }

  get isShort(): boolean {
    return this.kernel.api.isAnyShort() === 1;
  }

  shortNodes(): number[] {
    return this.kernel.buffers.filter((node) => this.kernel.api.isShort(node));
  }

  /** Sets the cost of each bit of a node's demand that goes unmet, and the share of the demand that may. */
  setPenalty(node: number, jPerBit: number, share = 1): void {
    this.kernel.api.setPenalty(node, jPerBit, share);
  }

  *balance(): Task {
    while (!this.kernel.api.balanceSome(VERTICES_BETWEEN_PAUSES)) yield;
  }

  /** Holds the flow to this share of every demand if its seats allow, and says whether they do. */
  guarantee(share: number): boolean {
    const { kernel } = this;
    kernel.api.startTrial();
    for (const node of kernel.buffers) this.setPenalty(node, prohibitivePrice(kernel), 1 - share);
    return kernel.api.endTrial(Infinity) === 1;
  }

  /** Swaps seats for as long as some demand is unmet and that helps. */
  *repair(sweeps: number): Task {
    for (let sweep = 0; sweep < sweeps && this.isShort && this.kernel.api.sweepForRepairs(); sweep++) yield;
  }

  schedule(): Schedule {
    return this.kernel.network.toSchedule(this.etaByLink());
  }

  etaByLink(): EtaByLink {
    const { api, network } = this.kernel;
    const { links, problem } = network;
    const byLink = this.kernel.readList(api.listFlow());
    byLink.forEach((bits, link) => byLink.set(link, bits / (links.rateBps[link] * problem.slotSeconds)));
    return byLink;
  }
}

/** A price per bit above that of any chain of links, so that meeting demand comes before saving energy. */
export function prohibitivePrice({ api, network }: Kernel): number {
  return 4 * network.nodes * (api.dearestJPerBit.value || 1);
}

/** The flow that meets as much demand as the seats allow, for the least energy. The kernel needs its start prices. */
export function* cheapestFlow(kernel: Kernel): Task<SeatFlow> {
  const flow = new SeatFlow(kernel, () => prohibitivePrice(kernel), false);
  yield* flow.balance();
  return flow;
}
