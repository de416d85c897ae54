import type { Task } from "../../shared/task";
import type { Kernel } from "../bridge/kernel";
import type { Incumbent } from "../incumbent";
import { OpenFlow } from "../network/open-flow";
import { OPTIMAL_GAP } from "../search-run";
import { cheapestFlow } from "./flow";

const MOST_LINKS = 1000;
const MOST_VERTICES = 300;
/** In arcs and vertices that the flow looks at. */
const WORK = 6e7;

/**
 * Settles a tiny problem by depth-first branch and bound. A node's flow may use every link that is not banned. Where
 * two links then want one seat, the first branch gives it to one of them, and the second bans that link. Unlike the
 * linear relaxation, the flow is exact whatever the rates' range. Returns whether it proved that there is no schedule.
 */
export function* enumerate(best: Incumbent, kernel: Kernel, effort: number): Task<boolean> {
  const { network } = kernel;
  if (network.links.count > MOST_LINKS || network.nodes * network.slots > MOST_VERTICES) return false;
  const search = new Enumeration(best, kernel, effort * WORK);
  const boundJ = yield* search.explore([], 0);
  if (boundJ === Infinity) return best.run.schedule === undefined;
  best.raiseBound(boundJ);
  best.run.report("branching");
  return false;
}

class Enumeration {
  private readonly flow: OpenFlow;

  constructor(
    private readonly best: Incumbent,
    private readonly kernel: Kernel,
    private readonly mostWork: number,
  ) {
    this.flow = new OpenFlow(kernel.network);
  }

  /** Searches the schedules that keep to the flow's bans and hold these seats, and returns a bound on their energy. */
  *explore(seated: readonly number[], knownBoundJ: number): Task<number> {
    const { flow, best, kernel } = this;
    let leastJ = Infinity;
    for (let boundJ = knownBoundJ; ;) {
      if (flow.work > this.mostWork) return Math.min(leastJ, boundJ);
      if (!flow.balance()) return leastJ;
      boundJ = Math.max(boundJ, flow.lowerBoundJ());
      // The order of the search is fixed, so a cheaper schedule from elsewhere only saves it work.
      if (boundJ >= (1 - OPTIMAL_GAP / 2) * best.run.energyJ) return Math.min(leastJ, boundJ);
      const used = flow.usedLinks();
      const link = this.mostContested(used, seated);
      if (link === undefined) {
        kernel.seat(used);
        const exact = yield* cheapestFlow(kernel);
        if (!exact.isShort) best.offer(exact.etaByLink(), "branching");
        return Math.min(leastJ, boundJ);
      }
      const restore = flow.checkpoint();
      this.banRivals(link, seated);
      leastJ = Math.min(leastJ, yield* this.explore([...seated, link], boundJ));
      restore();
      flow.ban(link);
      yield;
    }
  }

  /** Of the links in use that lack a radio or a subcarrier, the one whose data is worth most. */
  private mostContested(used: readonly number[], seated: readonly number[]): number | undefined {
    const { flow } = this;
    const users = new Int32Array(flow.room.length);
    for (const link of used) for (const resource of flow.resources[link]) users[resource]++;
    let most: number | undefined;
    for (const link of used) {
      if (most !== undefined && flow.valueJ(link) <= flow.valueJ(most)) continue;
      const isContested = flow.resources[link].some((resource) => users[resource] > flow.room[resource]);
      if (isContested && !seated.includes(link)) most = link;
    }
    return most;
  }

  /** Bans the links that no longer fit once this one has a seat. */
  private banRivals(link: number, seated: readonly number[]): void {
    const { flow } = this;
    for (const resource of flow.resources[link]) {
      const holders = flow.linksOn[resource].filter((other) => other === link || seated.includes(other));
      if (holders.length < flow.room[resource]) continue;
      for (const other of flow.linksOn[resource]) if (!holders.includes(other)) flow.ban(other);
    }
  }
}
