import type { Task } from "../../shared/task";
import type { Kernel } from "../bridge/kernel";
import { prohibitivePrice, type SeatFlow } from "./flow";

/** Shares of a ship's price scale: the first margin, and the most that is carried into a new cycle. */
const START_MARGIN = 0.4;
const EASED_MARGIN = 0.6;

/**
 * What each node's unmet demand costs the local search: its price plus a margin. A small margin lets the search pass
 * through seatings that fall a little short. It grows for as long as the node stays short.
 */
export class Penalties {
  private readonly margin: Float64Array;

  constructor(private readonly kernel: Kernel) {
    this.margin = new Float64Array(kernel.network.nodes).map(
      (_, node) => START_MARGIN * kernel.api.marginJPerBit(node),
    );
  }

  jPerBit(node: number): number {
    return this.kernel.api.guideDemandPrice(node) + this.margin[node];
  }

  *raiseWhereShort(flow: SeatFlow, factor: number): Task {
    // Far enough above a prohibitive price that ships at the top can still outbid each other.
    const most = 100 * prohibitivePrice(this.kernel);
    for (const node of flow.shortNodes()) this.set(flow, node, Math.min(most, factor * this.margin[node]));
    yield* flow.balance();
  }

  /** Brings high penalties down again, since they would freeze the search. */
  *ease(flow: SeatFlow): Task {
    for (const node of this.kernel.buffers) {
      const most = EASED_MARGIN * this.kernel.api.marginJPerBit(node);
      if (this.margin[node] > most) this.set(flow, node, most);
    }
    yield* flow.balance();
  }

  /** Gives every node the same margin, as a share of its price scale. */
  *level(flow: SeatFlow, share: number): Task {
    for (const node of this.kernel.buffers) this.set(flow, node, share * this.kernel.api.marginJPerBit(node));
    yield* flow.balance();
  }

  private set(flow: SeatFlow, node: number, margin: number): void {
    this.margin[node] = margin;
    flow.setPenalty(node, this.jPerBit(node));
  }
}
