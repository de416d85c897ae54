import type { EtaByLink } from "../../../model/schedule";
import type { Task } from "../../shared/task";
import type { Kernel } from "../bridge/kernel";
import type { Incumbent } from "../incumbent";
import type { Network } from "../network/network";

/** A ship's demand is small if the relaxation serves it in less than this share of one slot. */
const SMALL_ETA = 0.75;
/** From this share of such ships on, the relaxation is a poor guide. */
const MANY_SHIPS = 1 / 3;
/** The seat bound aims at a share of the gap, which shrinks whenever so many steps in a row fail to raise it. */
const SEAT_STEPS = { firstShare: 0.5, lastShare: 0.002, shrink: 0.5, patience: 20, most: 1500 };
/** In slots × (nodes + bands), summed over those steps. */
const SEAT_WORK = 2e7;

/** The nodes that cannot meet their demand without a link into them. */
export function needyNodes({ demandBits, initialBits }: Network): number[] {
  return [...demandBits.keys()].filter((node) => demandBits[node] > initialBits[node]);
}

/** Whether many ships need less than one slot, by the relaxation's η. */
export function hasSmallDemands(network: Network, relaxedEta: EtaByLink): boolean {
  const etaInto = new Float64Array(network.nodes);
  for (const [link, eta] of relaxedEta) etaInto[network.links.to[link]] += eta;
  const needy = needyNodes(network);
  return needy.filter((node) => etaInto[node] < SMALL_ETA).length > MANY_SHIPS * needy.length;
}

/** Each needy node takes a seat of its own by its deadline, so too many of them prove that there is no schedule. */
export function hasTooFewSeats(network: Network): boolean {
  const { slots, seatsInBand, deadlineStep, isReversed } = network;
  const seatsInSlot = seatsInBand.reduce((sum, seats) => sum + seats, 0);
  const needy = needyNodes(network);
  const isOverbooked = (layer: number): boolean =>
    Int32Array.from(needy.filter((node) => isReversed[node] === layer).map((node) => deadlineStep[node]))
      .sort()
      .some((step, earlier) => earlier >= (step + 1) * seatsInSlot);
  return needy.length > slots * seatsInSlot || isOverbooked(0) || isOverbooked(1);
}

/** Raises the bound by giving every needy node a whole seat. ../kernel/relaxation/seat-bound.ts explains how. */
export function* raiseSeatBound(best: Incumbent, { api, network }: Kernel): Task {
  const { firstShare, lastShare, shrink, patience, most } = SEAT_STEPS;
  const steps = Math.min(most, SEAT_WORK / (network.slots * (network.nodes + network.bands)));
  let [highestJ, share, failures] = [-Infinity, firstShare, 0];
  for (let step = 0; step < steps && share > lastShare && !best.isDone; step++) {
    const boundJ = api.seatBoundJ();
    best.raiseBound(boundJ);
    if (boundJ > highestJ) [highestJ, failures] = [boundJ, 0];
    else if (++failures === patience) [share, failures] = [shrink * share, 0];
    if (!api.stepSeatPrices(share * (best.energyJ - boundJ))) break;
    yield;
  }
  best.run.report("relaxation");
}
