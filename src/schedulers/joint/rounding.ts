import type { Task } from "../task";
import type { Relaxation } from "./relaxation";
import { Seating } from "./seating";
import { K } from "./tune";

/** Below this η a link counts as unused, and this near to 1 as whole. */
const NEGLIGIBLE_ETA = K("EPS", 0.02);
const SURE_ETA = K("SURE", 0.9);
const ROUNDS = K("DR", 20);

/**
 * Dives from the relaxation to a seating. Each round gives seats to some links that share a radio or a subcarrier,
 * the largest η first, and lets the relaxation make up for it elsewhere. Links that nothing contests stay free to move.
 */
export function* dive(relaxation: Relaxation, isLate = (): boolean => false): Task<Seating> {
  const { network } = relaxation;
  const { from, to } = network.links;
  const fixed = new Seating(network);
  relaxation.startDive(fixed);

  for (let round = 0; round < ROUNDS && !isLate(); round++) {
    if (K("REL", 1))
      relaxation.links.forEach((link, k) => {
        if (relaxation.eta[k] < NEGLIGIBLE_ETA && fixed.has(link)) fixed.remove(link);
      });
    const contested = contestedLinks(relaxation, fixed);
    if (contested.length === 0) break;
    // Each ship takes its share of the fixings, so that no ship's errors pile up within a round.
    const share = Math.min(1, K("SH", 1) / (ROUNDS - round) + K("SH0", 0.0));
    const quota = new Float64Array(network.nodes);
    for (const [link] of contested) for (const node of [from[link], to[link]]) quota[node] += share;
    quota.fill(Infinity, 0, network.stations);
    for (const [link, eta] of contested) {
      if (!fixed.fits(link) || (eta < SURE_ETA && (quota[from[link]] <= 0 || quota[to[link]] <= 0))) continue;
      fixed.add(link);
      if (eta < SURE_ETA) for (const node of [from[link], to[link]]) quota[node] -= 2;
    }
    if (K("RP", 0)) relaxation.reprice();
    relaxation.runRound();
    if (process.env.V === "2")
      console.log(round, contested.length, relaxation.energyJ, relaxation.violationJ, relaxation.links.length);
    yield;
  }
  return new Seating(network, [...fixed.links(), ...usedLinks(relaxation, 0).map(([link]) => link)]);
}

/** [link, η], the largest η first. */
function usedLinks({ links, eta }: Relaxation, leastEta: number): [number, number][] {
  const used: [number, number][] = [];
  for (let k = 0; k < links.length; k++) if (eta[k] > leastEta) used.push([links[k], eta[k]]);
  return used.sort((a, b) => b[1] - a[1]);
}

/** Fractional links without a seat that share a radio with another, or whose slot has more than N links. */
function contestedLinks(relaxation: Relaxation, fixed: Seating): [number, number][] {
  const { nodes, stations, seatsPerSlot, links } = relaxation.network;
  const { slot, from, to } = links;
  const open = usedLinks(relaxation, NEGLIGIBLE_ETA).filter(([link]) => fixed.fits(link));
  const load = fixed.load.slice();
  const users = new Int32Array(fixed.linkOn.length);
  for (const [link] of open) {
    load[slot[link]]++;
    users[slot[link] * nodes + to[link]]++;
    if (from[link] >= stations) users[slot[link] * nodes + from[link]]++;
  }
  return open.filter(([link, eta]) => {
    const now = slot[link] * nodes;
    const sharesRadio = users[now + to[link]] > 1 || users[now + from[link]] > 1;
    return sharesRadio || (load[slot[link]] > seatsPerSlot && eta < 1 - NEGLIGIBLE_ETA);
  });
}
