import { InputError } from "../../model/errors";
import { checkProblemSize, MOST_POWER_LEVELS } from "../../model/limits";
import { allNodes, isStation } from "../../model/roles";
import type { Voyage } from "../voyage/voyage";
import { figure } from "../../text/wording";
import { type KeptGains, LinkBudget } from "./link-budget";
import { undominatedRates } from "./power-levels";

/** Pairs of nodes that are near enough to test, over all slots and samples, whether or not they turn out to have a link. */
const PAIR_LIMIT = 4e9;
const SAMPLED_SLOTS = 24;
const SAMPLED_RECEIVERS = 32;

/**
 * About how many links there are, from a few receivers in a few slots. Refuses a voyage that is too large.
 * With `fleetSize`, the voyage's ships stand for a fleet of that many.
 */
export function checkedLinkEstimate(
  voyage: Voyage,
  fleetSize: number = voyage.ships.length,
  keptGains?: KeptGains,
): number {
  const terminals = allNodes(voyage);
  const budget = new LinkBudget(voyage, { shadowing: false, keptGains });
  const ratesBps = new Float64Array(MOST_POWER_LEVELS);
  const slots = evenlyFrom(voyage.slots, SAMPLED_SLOTS);
  const standsFor = (node: number): number => (isStation(voyage, node) ? 1 : fleetSize / voyage.ships.length);
  let [links, pairs] = [0, 0];
  for (const slot of slots) {
    const { receivers } = budget.moveTo(slot);
    const sampled = evenlyFrom(receivers.length, SAMPLED_RECEIVERS).map((k) => receivers[k]);
    const receiverWeight = (voyage.slots / slots.length) * (receivers.length / sampled.length);
    for (const to of sampled) {
      for (const from of budget.sendersNear(to)) {
        const weight = receiverWeight * standsFor(to) * standsFor(from);
        for (const band of budget.pairs.bandsBetween(from, to)) {
          pairs += weight * voyage.channel.samplesPerSlot;
          if (from !== to && budget.tuneLink(from, to, band))
            links += weight * undominatedRates(budget, terminals[from], terminals[to], ratesBps);
        }
      }
    }
  }
  checkProblemSize({ links: Number(links.toPrecision(2)) }, voyage.file);
  if (pairs > PAIR_LIMIT) {
    const found = `${figure(Number(pairs.toPrecision(2)))} pairs of nodes to test`;
    throw new InputError(`${found} is over the limit of ${figure(PAIR_LIMIT)}. Use fewer ships or slots.`, voyage.file);
  }
  return links;
}

/** Up to `most` of the numbers below `count`, evenly spaced. */
export function evenlyFrom(count: number, most: number): number[] {
  const length = Math.min(count, most);
  return Array.from({ length }, (_, k) => Math.floor(((k + 0.5) * count) / length));
}
