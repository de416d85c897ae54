import type { Random } from "../../model/random";
import type { Candidates } from "./candidates";
import type { SeatFlow } from "./flow";
import { NO_LINK, type Seating } from "./seating";
import { Swap } from "./swap";
import { K } from "./tune";

const CHAIN_CHANCE = K("CH", 0.7);
const LONGEST_CHAIN = K("CL", 3);
const SKIP_CHANCE = K("SK", 0.1);
const RANDOM_VICTIM_CHANCE = K("RV", 0.3);
const K2 = K("TAIL", 0.5);
const TRIES = K("TR", 4);
/** What building one swap costs, in the flow's units of work. */
const WORK_PER_SWAP = 80;

/** Simulated annealing on the seats. The flow prices each swap exactly. */
export class Annealer {
  private readonly swap: Swap;
  swaps = 0;
  kept = 0;
  private readonly skip = (): boolean => this.random.uniform() < SKIP_CHANCE;

  constructor(
    private readonly seating: Seating,
    private readonly flow: SeatFlow,
    private readonly random: Random,
  ) {
    this.swap = new Swap(seating, flow);
  }

  get work(): number {
    return this.flow.work + WORK_PER_SWAP * this.swaps;
  }

  run(candidates: Candidates, temperatureJ: number, reachJ: number, work: number): void {
    const { random, swap } = this;
    for (const end = this.work + work; this.work < end; this.swaps++) {
      let link = candidates.links[random.index(candidates.links.length)];
      if (this.seating.has(link)) continue;
      for (let length = 1; link !== NO_LINK; length++) {
        const firstEvicted = swap.removed.length;
        const seated = link;
        this.insert(link, candidates);
        const goesOn = length < LONGEST_CHAIN && swap.removed.length > firstEvicted && random.uniform() < CHAIN_CHANCE;
        link = goesOn
          ? this.replacement(
              swap.removed[firstEvicted + random.index(swap.removed.length - firstEvicted)],
              seated,
              candidates,
            )
          : NO_LINK;
      }
      if (swap.lossJ(candidates.prices) > (reachJ * (1 / random.uniform() ** K2 - 1)) / K2) swap.takeBack();
      else if (swap.settle(-temperatureJ * Math.log(1 - random.uniform()))) this.kept++;
    }
  }

  private insert(link: number, candidates: Candidates): void {
    const { seating, random } = this;
    const slot = seating.network.links.slot[link];
    const atRandom = seating.isFull(slot) && random.uniform() < RANDOM_VICTIM_CHANCE;
    this.swap.force(link, atRandom ? seating.seat(slot, random.index(seating.load[slot])) : NO_LINK);
    this.swap.refill(slot, candidates, this.skip);
  }

  /** The evicted link's pair in another slot. One that displaces the pair just seated is best: it closes the chain. */
  private replacement(evicted: number, seated: number, candidates: Candidates): number {
    const { seating } = this;
    const { from, to } = seating.network.links;
    const others = candidates.samePair(evicted);
    if (others === undefined) return NO_LINK;
    let found = NO_LINK;
    for (let attempt = 0; attempt < TRIES; attempt++) {
      const link = others[this.random.index(others.length)];
      if (link === evicted || seating.has(link)) continue;
      found = link;
      const { nodes, links } = seating.network;
      const rival = seating.linkOn[links.slot[link] * nodes + to[seated]];
      if (rival !== NO_LINK && to[rival] === to[seated] && from[rival] === from[seated]) break;
    }
    return found;
  }
}
