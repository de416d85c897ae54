import type { Task } from "../task";
import { prohibitivePrice, type SeatFlow } from "./flow";
import type { DualPrices } from "./prices";
import { K } from "./tune";

const START_MARGIN = K("PEN", 0.3);

/**
 * What each ship's unmet demand costs the local search. A penalty just above the ship's price lets the search pass
 * through seatings that fall a little short. It rises for as long as the ship stays short.
 */
export class Penalties {
  readonly jPerBit: Float64Array;
  private readonly margin: Float64Array;
  private readonly mostMargin: number;

  constructor(
    private readonly prices: DualPrices,
    private readonly priceScale: Float64Array,
  ) {
    this.margin = priceScale.map((scale) => START_MARGIN * scale);
    this.jPerBit = this.margin.map((margin, node) => prices.demandPrice(node) + margin);
    this.mostMargin = 100 * prohibitivePrice(prices.network);
  }

  /** Brings high penalties down again for a new cycle, since they would freeze the search. */
  *ease(flow: SeatFlow): Task {
    const { stations, nodes } = this.prices.network;
    for (let node = stations; node < nodes; node++) {
      const most = K("EASE", 2) * START_MARGIN * this.priceScale[node];
      if (this.margin[node] > most) this.set(flow, node, most);
    }
    yield* flow.balanceAll();
  }

  private set(flow: SeatFlow, node: number, margin: number): void {
    this.margin[node] = margin;
    this.jPerBit[node] = this.prices.demandPrice(node) + margin;
    flow.setPenalty(node, this.jPerBit[node]);
  }

  *raiseForShortShips(flow: SeatFlow, factor: number): Task {
    for (const node of flow.shortShips()) this.set(flow, node, Math.min(this.mostMargin, factor * this.margin[node]));
    yield* flow.balanceAll();
  }
}
