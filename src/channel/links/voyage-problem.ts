import { InputError } from "../../model/errors";
import { checkProblemSize } from "../../model/limits";
import type { Problem, ProblemHeader } from "../../model/problem";
import { ProblemBuilder } from "../../model/problem-builder";
import { fullPowerW, type Terminal, type Voyage } from "../voyage";
import { figure } from "../wording";
import { LinkBudget } from "./link-budget";
import { undominatedRates } from "./power-levels";

/** Pairs of nodes to test, over all slots and samples, whether or not they turn out to have a link. */
const PAIR_LIMIT = 4e9;
const SAMPLED_SLOTS = 24;
const SAMPLED_RECEIVERS = 32;

/** Computes every link of the voyage. */
export function voyageProblem(voyage: Voyage): Problem {
  const { slots, stations, ships } = voyage;
  checkProblemSize({ slots, stations: stations.length, ships: ships.length }, voyage.file);
  const terminals: Terminal[] = [...stations, ...ships];
  const budget = new LinkBudget(voyage);
  const ratesBps = new Float64Array(terminals.reduce((most, node) => Math.max(most, node.powerLevelsW.length), 0));
  const expectedLinks = estimateLinks(voyage, budget, ratesBps);

  const [latDeg, lonDeg] = [0, 1].map(() => new Float64Array(terminals.length * slots).fill(NaN));
  const header = { ...headerOf(voyage), geometry: { startMs: voyage.startMs, latDeg, lonDeg } };
  const builder = new ProblemBuilder(header, {
    file: voyage.file,
    placeOfLink: () => voyage.file ?? "scenario",
    expectedLinks: Math.ceil(1.1 * expectedLinks),
  });
  for (let slot = 0; slot < slots; slot++) {
    const present = budget.moveTo(slot);
    for (const node of present) {
      const position = node < stations.length ? stations[node] : budget.points.get(node);
      latDeg[node * slots + slot] = position.latDeg;
      lonDeg[node * slots + slot] = position.lonDeg;
    }
    for (const to of present.slice(stations.length)) {
      for (const from of present) {
        if (from === to || !budget.tune(from, to)) continue;
        const { powerLevelsW, circuitPowerW } = terminals[from];
        undominatedRates(budget, terminals[from], ratesBps);
        for (let level = 0; level < powerLevelsW.length; level++) {
          if (ratesBps[level] > 0) builder.add(slot, from, to, ratesBps[level], powerLevelsW[level] + circuitPowerW);
        }
      }
    }
  }
  return builder.build();
}

function headerOf({ slots, slotSeconds, radio, stations, ships, notes }: Voyage): ProblemHeader {
  const sender = (terminal: Terminal) => ({ id: terminal.id, powerW: fullPowerW(terminal) + terminal.circuitPowerW });
  return {
    slots,
    slotSeconds,
    subcarriers: radio.subcarriers,
    stations: stations.map(sender),
    ships: ships.map((ship) => ({
      ...sender(ship),
      demandBits: ship.demandBits,
      ...(ship.initialBits !== undefined && { initialBits: ship.initialBits }),
      ...(ship.deadlineSlot !== undefined && { deadlineSlot: ship.deadlineSlot }),
    })),
    notes,
  };
}

/** Counts the links of a few receivers in a few slots, and refuses a voyage that is too large before it costs much. */
function estimateLinks(voyage: Voyage, budget: LinkBudget, ratesBps: Float64Array): number {
  const terminals: Terminal[] = [...voyage.stations, ...voyage.ships];
  const slots = evenlyFrom(voyage.slots, SAMPLED_SLOTS);
  let links = 0;
  let pairs = 0;
  for (const slot of slots) {
    const present = budget.moveTo(slot);
    const ships = present.slice(voyage.stations.length);
    const receivers = evenlyFrom(ships.length, SAMPLED_RECEIVERS).map((k) => ships[k]);
    const weight = (voyage.slots / slots.length) * (ships.length / receivers.length);
    for (const to of receivers) {
      pairs += weight * present.length * voyage.channel.samplesPerSlot;
      for (const from of present) {
        if (from !== to && budget.tune(from, to)) links += weight * undominatedRates(budget, terminals[from], ratesBps);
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
