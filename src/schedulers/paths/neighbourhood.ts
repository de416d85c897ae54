// Large neighbourhood search: a few messages in a span of slots are planned again, while all else stays as it is.
import type { Random } from "../../model/random";
import { arrivalCostOf, type Commodity, type Formulation } from "../formulation/formulation";
import { deliveredBy, Ledger, loadsOf, type Entry, type Flow, type Path } from "./ledger";
import type { PathPrices } from "./pricing";

/** A part of a solution, as a problem of its own. */
export interface Neighbourhood {
  readonly ledger: Ledger;
  /** The flows that are planned again, in the part's numbers. */
  readonly freed: readonly Flow[];
  /** The flows that stay, in the whole problem's numbers. */
  readonly kept: readonly Flow[];
  /** By the part's commodity: its number in the whole. */
  readonly origins: readonly number[];
}

const FEWEST_SLOTS = 4;
/** The other neighbourhoods start anywhere, since the prices do not see all of the gap. */
const GUIDED_SHARE = 0.8;

/** About `size` flows round a random one. Undefined if there is nothing to plan there. */
export function neighbourhoodOf(
  whole: Ledger,
  flows: readonly Flow[],
  regrets: readonly Regret[],
  size: number,
  random: Random,
): Neighbourhood | undefined {
  const { formulation } = whole;
  const { problem, commodities, goal } = formulation;
  const { slot: slotOf, from, to } = problem.links;
  const deliveredBits = deliveredBy(formulation, flows);
  const { commodity: seed, slot } = seedOf(formulation, flows, regrets, deliveredBits, random);
  const life = commodities[seed].deadlineSlot - commodities[seed].releaseSlot + 1;
  const width = Math.round(FEWEST_SLOTS * Math.exp(random.uniform(0, Math.log(1 + (2 * life) / FEWEST_SLOTS))));
  const firstSlot = Math.max(0, slot - random.index(width));
  const lastSlot = firstSlot + width - 1;

  const inside = commodities.map((): Flow[] => []);
  for (const flow of flows) {
    const { commodity, hops } = flow.path;
    if (slotOf[hops[0]] >= firstSlot && slotOf[hops[hops.length - 1]] <= lastSlot) inside[commodity].push(flow);
  }
  const placesOf = (k: number): number[] => [
    commodities[k].source,
    commodities[k].sink,
    ...inside[k].flatMap(({ path }) => path.hops.flatMap((link) => [from[link], to[link]])),
  ];
  const seedShips = new Set(placesOf(seed).filter((node) => node >= problem.stations.length));
  const freeBits = (k: number): number =>
    inside[k].reduce(
      (sum, { path, bits }) => sum + (path.arrives ? bits : 0),
      Math.max(0, commodities[k].bits - deliveredBits[k]),
    );
  // Messages that use the same ships stand in each other's way, so they come first.
  const candidates = [...commodities.keys()]
    .filter((k) => commodities[k].releaseSlot <= lastSlot && commodities[k].deadlineSlot >= firstSlot)
    .filter((k) => freeBits(k) > 1e-7 * commodities[k].bits)
    .map((k) => ({
      k,
      rank: k === seed ? -2 : random.uniform() - 0.7 * Number(placesOf(k).some((node) => seedShips.has(node))),
    }))
    .sort((a, b) => a.rank - b.rank);
  const origins: number[] = [];
  for (let room = size; origins.length < candidates.length && room > 0;) {
    const { k } = candidates[origins.length];
    origins.push(k);
    room -= 1 + inside[k].length;
  }
  if (origins.length === 0) return undefined;

  const freed = new Set(origins.flatMap((k) => inside[k]));
  const kept = flows.filter((flow) => !freed.has(flow));
  const keptBits = deliveredBy(formulation, kept);
  const local = new Map(origins.map((k, index) => [k, index]));
  const part: Formulation = {
    ...formulation,
    commodities: origins.map((k): Commodity => ({
      ...commodities[k],
      bits: freeBits(k),
      releaseSlot: Math.max(firstSlot, commodities[k].releaseSlot),
      deadlineSlot: Math.min(lastSlot, commodities[k].deadlineSlot),
    })),
    goal: {
      ...goal,
      arrivalCost: origins.map((k) => arrivalCostOf(goal, k, 0)),
      groups: goal.groups
        ?.filter(({ members }) => members.some((k) => local.has(k)))
        .map(({ members, bits }) => ({
          members: members.flatMap((k) => local.get(k) ?? []),
          bits,
          deliveredBits: members.reduce((sum, k) => sum + keptBits[k], 0),
        })),
    },
  };
  return {
    ledger: new Ledger(part, whole.chargesOf(kept)),
    freed: [...freed].map((flow) => ({ ...flow, path: { ...flow.path, commodity: local.get(flow.path.commodity)! } })),
    kept,
    origins,
  };
}

/** A message that falls short or belongs to the worst-served group, or else that of a flow, drawn by its regret. */
function seedOf(
  { problem, commodities, goal }: Formulation,
  flows: readonly Flow[],
  regrets: readonly Regret[],
  deliveredBits: Float64Array,
  random: Random,
): { commodity: number; slot: number } {
  const anyOf = <Item>(items: readonly Item[]): Item => items[random.index(items.length)];
  const shares = goal.groups?.map(({ members, bits }) => members.reduce((sum, k) => sum + deliveredBits[k], 0) / bits);
  const least = shares?.reduce((a, b) => Math.min(a, b)) ?? 0;
  const short = [...commodities.keys()].filter((k) => deliveredBits[k] < (1 - 1e-7) * commodities[k].bits);
  const needy = goal.groups?.flatMap(({ members }, group) => (shares![group] <= least + 1e-6 ? members : [])) ?? short;
  if (flows.length === 0 || (needy.length > 0 && (goal.deliversAll || goal.groups || random.uniform() < 0.25))) {
    const commodity = needy.length > 0 ? anyOf(needy) : random.index(commodities.length);
    const { releaseSlot, deadlineSlot } = commodities[commodity];
    return { commodity, slot: releaseSlot + random.index(deadlineSlot - releaseSlot + 1) };
  }
  const cumulative = new Float64Array(regrets.length);
  regrets.forEach(({ regret }, k) => (cumulative[k] = regret + (cumulative[k - 1] ?? 0)));
  const draw = random.uniform(0, cumulative[regrets.length - 1]);
  const drawn = regrets[cumulative.findIndex((sum) => sum > draw)];
  const { path } = drawn && random.uniform() < GUIDED_SHARE ? drawn : anyOf(flows);
  return { commodity: path.commodity, slot: problem.links.slot[anyOf(path.hops)] };
}

export interface Regret {
  readonly path: Path;
  readonly regret: number;
}

/**
 * Where the gap is. At the prices that gave the bound, it is made up of the flows on dearer paths than need be, and of
 * the seats that are taken but silent for part of their slot.
 */
export function regretsOf(
  ledger: Ledger,
  flows: readonly Flow[],
  { cells, thresholds, rewards }: PathPrices,
): Regret[] {
  const priceOf = (entries: readonly Entry[]): number => ledger.priceOf(entries, cells);
  const eta = new Map<number, number>();
  for (const { link, bits } of loadsOf(flows)) eta.set(link, (eta.get(link) ?? 0) + bits / ledger.slotBits(link));
  return flows.map((flow) => {
    const { path, bits } = flow;
    const worth = bits * (thresholds[path.commodity] + rewards[path.commodity]);
    const detour = ledger.linearCostOf(flow) + priceOf(ledger.entriesOfPath(path, bits)) - worth;
    const silence = path.hops.reduce((sum, link) => {
      const ownShare = bits / ledger.slotBits(link) / eta.get(link)!;
      return sum + ownShare * priceOf(ledger.entriesOfLink(link, 1 - eta.get(link)!, "seats"));
    }, 0);
    return { path, regret: Math.max(0, detour + silence) };
  });
}
